// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/enumerative/detail/set_family.hpp>
#include <netrel/enumerative/detail/verdicts.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <random>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::enumerative {

/// Abraham's step: splits a product of elements into disjoint terms in which none of the first so
/// many sets occurs. A term that does not yet exclude a set is split by which of the set's free
/// elements is the first not to occur.
template <Scalar T>
class disjoint_terms {
public:
  explicit disjoint_terms(const set_family<T>& family)
      : family_(family), fixed_(family.chances.size(), fixed::free) {}

  /// Calls `visit(probability)` for each term. False if it was stopped first.
  bool for_each(std::span<const id> product, std::size_t sets, work_meter& pace,
                std::invocable<const T&> auto visit) {
    release_to(0);
    splits_.clear();
    T mass(1);
    for (const id e : product) {
      if (!pace.go_on(1))
        return false;
      fix(e, fixed::occurs);
      mass *= family_.chances[e].p;
    }
    for (std::size_t from = 0;;) {
      const std::size_t set = first_possible(from, sets);
      if (!pace.go_on(set - from + 1, family_.bytes))
        return false;
      if (set == sets)
        visit(mass);
      else
        splits_.push_back({set, trail_.size(), mass});
      if (!next_branch(mass))
        return true;
      from = splits_.back().set + 1;
    }
  }

  /// During a visit: the elements that the term does not let occur.
  [[nodiscard]] std::vector<id> excluded() const {
    std::vector<id> elements = trail_;
    std::erase_if(elements, [&](id e) { return fixed_[e] != fixed::does_not; });
    return elements;
  }

  /// About how many terms exclude all the sets, from random descents (Knuth's estimate).
  [[nodiscard]] double estimate_terms() {
    constexpr int descents = 64;
    std::minstd_rand engine; // NOLINT(cert-msc51-cpp): a refusal must be repeatable
    const std::size_t sets = family_.sets.size();
    double sum = 0;
    for (int descent = 0; descent < descents; ++descent) {
      release_to(0);
      double terms = 1;
      for (std::size_t set = first_possible(0, sets); set < sets; set = first_possible(set, sets)) {
        std::vector<id> free = family_.sets[set];
        std::erase_if(free, [&](id e) { return fixed_[e] != fixed::free; });
        if (free.empty())
          break;
        terms *= static_cast<double>(free.size());
        const std::size_t first_not = engine() % free.size();
        for (std::size_t i = 0; i <= first_not; ++i)
          fix(free[i], i < first_not ? fixed::occurs : fixed::does_not);
      }
      sum += terms;
    }
    return sum / descents;
  }

private:
  enum class fixed : unsigned char { free, occurs, does_not };

  struct split {
    std::size_t set;
    std::size_t trail_before;
    T mass; ///< With the set's elements before the current one occurring.
    std::size_t position = 0;
  };

  void fix(id e, fixed how) {
    fixed_[e] = how;
    trail_.push_back(e);
  }

  void release_to(std::size_t size) {
    for (; trail_.size() > size; trail_.pop_back())
      fixed_[trail_.back()] = fixed::free;
  }

  [[nodiscard]] std::size_t first_possible(std::size_t from, std::size_t sets) const {
    const auto does_not = [&](id e) { return fixed_[e] == fixed::does_not; };
    while (from < sets && std::ranges::any_of(family_.sets[from], does_not))
      ++from;
    return from;
  }

  /// Moves to the next branch of the deepest split that has one, and gives its `mass`.
  bool next_branch(T& mass) {
    for (; !splits_.empty(); splits_.pop_back()) {
      split& top = splits_.back();
      const std::vector<id>& set = family_.sets[top.set];
      if (trail_.size() > top.trail_before) {
        fixed_[trail_.back()] = fixed::occurs;
        top.mass *= family_.chances[trail_.back()].p;
      }
      for (; top.position < set.size(); ++top.position)
        if (const id e = set[top.position]; fixed_[e] == fixed::free) {
          fix(e, fixed::does_not);
          mass = top.mass * family_.chances[e].q;
          return true;
        }
      release_to(top.trail_before);
    }
    return false;
  }

  const set_family<T>& family_;
  std::vector<fixed> fixed_;
  std::vector<id> trail_;
  std::vector<split> splits_;
};

/// The probability that some set occurs, as a sum of disjoint products, one set at a time.
template <Scalar T>
class disjoint_sum {
public:
  explicit disjoint_sum(const set_family<T>& family) : family_(family), splitter_(family) {}

  /// Adds the set after the last one added. False if it was stopped, which spoils the sum.
  bool add(std::size_t set, work_meter& pace) {
    return splitter_.for_each(family_.sets[set], set, pace, [&](const T& mass) {
      sum_ += mass;
      ++terms_;
    });
  }

  [[nodiscard]] std::optional<T> value(work_meter& /*pace*/) const { return sum_.value(); }
  [[nodiscard]] std::size_t terms() const noexcept { return terms_; }

private:
  const set_family<T>& family_;
  disjoint_terms<T> splitter_;
  compensated_sum<T> sum_;
  std::size_t terms_ = 0;
};

} // namespace netrel::detail::enumerative
