// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/enumerative/detail/alternating_sum.hpp>
#include <netrel/enumerative/detail/disjoint_terms.hpp>
#include <netrel/enumerative/detail/set_family.hpp>
#include <netrel/enumerative/detail/structure_function.hpp>
#include <netrel/enumerative/settings.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>

namespace netrel::detail::enumerative {

/// A way to sum the probability that some set of a family occurs.
template <class S, class T>
concept UnionSum = requires(S sum, work_meter& pace) {
  { sum.add(std::size_t{}, pace) } -> std::same_as<bool>;
  { sum.value(pace) } -> std::same_as<std::optional<T>>;
  { sum.terms() } -> std::same_as<std::size_t>;
};

/// What the methods over paths and cuts share. The method's own sum gives the probability that
/// some set occurs. That none does is never taken as its complement, but summed from disjoint
/// terms.
template <Scalar T>
class set_summation {
public:
  set_summation(const problem<T>& whole, const budget& limits, const char* method, set_kind kind,
                std::optional<std::size_t> max_sets, bool refuse_large)
      : method_(method), over_paths_(kind == set_kind::paths),
        limited_(max_sets || settles_for_time(limits, refuse_large)),
        in_rounds_(limited_ || limits.given().time_limit || limits.accepts_bounds() ||
                   limits.given().stop_token.stop_possible()),
        pace_(limits), network_(whole) {
    const std::size_t most = max_sets.value_or(default_max_sets);
    const bool part_will_do = limited_ || limits.accepts_bounds();
    work_meter listing(limits, part_will_do ? work_meter::no_cap : most_listing_steps);
    family_ = over_paths_ ? collect_paths(whole, most, part_will_do, listing)
                          : collect_cuts(whole, most, std::max(most, default_max_sets), listing);
    if (listing.reason() != stop_reason::work_limit)
      pace_.stop(listing.reason());
    else if (!part_will_do)
      require_feasible();
    if (!over_paths_)
      network_.change(uncertain_elements(family_.chances), false);
  }

  [[nodiscard]] const set_family<T>& family() const noexcept { return family_; }
  [[nodiscard]] bool is_limited() const noexcept { return limited_; }

  /// Where bounds may be wanted, they are drawn up each time the sets have grown fourfold.
  [[nodiscard]] set_sum_result<T> run(UnionSum<T> auto sum) {
    set_sum_result<T> best{bounded_result<T>({T(0), T(0)}, T(1), method_, {})};
    const std::size_t all = family_.sets.size();
    for (std::size_t sets = 0; !pace_.stopped();) {
      const std::size_t goal = in_rounds_ && 8 * sets < all ? std::min(4 * sets + 1, all) : all;
      while (sets < goal && sum.add(sets, pace_))
        ++sets;
      const bool exact = sets == all && family_.complete;
      compensated_sum<T> none;
      compensated_sum<T> undecided;
      if (sets < goal || !sum_the_rest(sets, exact, none, undecided))
        break;
      const std::optional<T> some = sum.value(pace_);
      if (!some)
        break;
      probability<T> decided{*some, none.value()};
      if (!over_paths_)
        std::swap(decided.p, decided.q);
      if (exact)
        return {exact_result(decided, method_), sets, sum.terms()};
      best = {bounded_result(decided, undecided.value(), method_, {}), sets, sum.terms()};
      review(pace_, decided.q, undecided.value());
      if (sets == all)
        pace_.stop(stop_reason::work_limit);
    }
    best.stopped = pace_.reason();
    return best;
  }

private:
  static constexpr std::size_t default_max_sets = 20'000;
  static constexpr std::size_t most_listing_steps = 300'000'000;

  void require_feasible() const {
    constexpr double most_steps = 2e11;
    const std::string sets = over_paths_ ? "minimal paths" : "minimal cuts";
    if (!family_.complete)
      throw too_large(method_, "so many " + sets);
    constexpr double steps_for_a_term = 100;
    if (disjoint_terms<T>(family_).estimate_terms() *
            (steps_for_a_term + static_cast<double>(family_.sets.size())) >
        most_steps)
      throw too_large(method_, "the many terms of these " + sets);
  }

  /// Sums the terms in which none of the first `sets` occurs. Unless those are all, a term counts
  /// for `none` only if no other set can occur in it either.
  bool sum_the_rest(std::size_t sets, bool are_all, compensated_sum<T>& none,
                    compensated_sum<T>& undecided) {
    disjoint_terms<T> splitter(family_);
    return splitter.for_each({}, sets, pace_, [&](const T& mass) {
      if (mass != T(0))
        (are_all || rules_out_every_set(splitter.excluded()) ? none : undecided) += mass;
    });
  }

  /// Every element but the `excluded` is taken to occur.
  bool rules_out_every_set(const std::vector<id>& excluded) {
    network_.change(excluded, !over_paths_);
    const bool holds = network_.holds();
    network_.change(excluded, over_paths_);
    return pace_.go_on(network_.cost()) && holds != over_paths_;
  }

  const char* method_;
  bool over_paths_;
  bool limited_;
  bool in_rounds_;
  work_meter pace_;
  structure_function network_;
  set_family<T> family_;
};

template <Scalar T>
[[nodiscard]] set_sum_result<T>
sum_disjoint_products(const problem<T>& whole, const budget& limits,
                      const disjoint_products_settings& settings = {}) {
  constexpr const char* method = "disjoint-products";
  require_one_route(whole.ask, method);
  set_summation<T> summation(whole, limits, method, set_kind::paths, settings.max_sets,
                             settings.refuse_large);
  return summation.run(disjoint_sum<T>(summation.family()));
}

template <Scalar T>
[[nodiscard]] set_sum_result<T>
include_and_exclude(const problem<T>& whole, const budget& limits,
                    const inclusion_exclusion_settings& settings = {}) {
  constexpr const char* method = "inclusion-exclusion";
  require_one_route(whole.ask, method);
  if (settings.over == set_kind::cuts)
    require_plain_cuts(whole, "inclusion-exclusion over cuts");
  set_summation<T> summation(whole, limits, method, settings.over, settings.max_sets,
                             settings.refuse_large);
  return summation.run(alternating_sum<T>(summation.family(), summation.is_limited()));
}

} // namespace netrel::detail::enumerative
