// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/enumerative/detail/set_family.hpp>
#include <netrel/enumerative/detail/verdicts.hpp>

#include <boost/dynamic_bitset.hpp>

#include <algorithm>
#include <climits>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

namespace netrel::detail::enumerative {

/// The probability that some set occurs, by inclusion and exclusion, one set at a time. Unions of
/// sets that come out equal share one term with a whole coefficient, and most of those cancel.
template <Scalar T>
class alternating_sum {
public:
  /// Without a limit of the caller's, it gives up on a sum that keeps growing.
  alternating_sum(const set_family<T>& family, bool limited) : family_(family), limited_(limited) {}

  /// Adds the set after the last one added. False if it was stopped, which spoils the sum.
  bool add(std::size_t set, work_meter& pace) {
    constexpr std::size_t most_unlimited_steps = 1U << 19U;
    steps_ += terms_.size();
    if (!limited_ && steps_ > most_unlimited_steps)
      throw too_large("inclusion-exclusion",
                      "the many unions of " + std::to_string(family_.sets.size()) + " sets");
    element_bits added(family_.chances.size());
    for (const id e : family_.sets[set])
      added.set(e);
    constexpr std::size_t overhead = 128; // of a node of the table
    const std::size_t term_bytes = overhead + added.size() / CHAR_BIT;
    std::vector<std::pair<element_bits, long long>> changes{{added, 1}};
    for (const auto& [elements, coefficient] : terms_) {
      if (!pace.go_on(term_bytes, family_.bytes + 3 * terms_.size() * term_bytes))
        return false;
      changes.emplace_back(elements | added, -coefficient);
    }
    for (auto& [elements, change] : changes) {
      if (!pace.go_on(term_bytes))
        return false;
      const auto term = terms_.try_emplace(std::move(elements), 0).first;
      if ((term->second += change) == 0)
        terms_.erase(term);
    }
    return true;
  }

  /// Nothing if it was stopped.
  [[nodiscard]] std::optional<T> value(work_meter& pace) const {
    using wide = std::conditional_t<std::floating_point<T>, long double, T>;
    compensated_sum<wide> sum;
    for (const auto& [elements, coefficient] : terms_) {
      if (!pace.go_on(elements.size()))
        return std::nullopt;
      auto term = from_double<wide>(static_cast<double>(coefficient));
      for (std::size_t e = elements.find_first(); e != element_bits::npos;
           e = elements.find_next(e))
        term *= family_.chances[e].p;
      sum += term;
    }
    return std::max(static_cast<T>(sum.value()), T(0));
  }

  [[nodiscard]] std::size_t terms() const noexcept { return terms_.size(); }

private:
  using element_bits = boost::dynamic_bitset<>;

  const set_family<T>& family_;
  bool limited_;
  std::unordered_map<element_bits, long long> terms_;
  std::size_t steps_ = 0;
};

} // namespace netrel::detail::enumerative
