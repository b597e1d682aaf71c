// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/compensated_sum.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/per_element.hpp>
#include <netrel/core/probability.hpp>

#include <boost/assert.hpp>

#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel {

/// The probability that one element has in one scenario.
template <Scalar T>
struct changed_chance {
  std::size_t index = 0;   ///< Its place among the links, the nodes or the shared risks.
  probability<T> chance{}; ///< Takes the place of its own.
};

/// One state of the world, such as an earthquake. Elements that it does not list keep their own
/// probability, and all fail independently within it. Of two changes to one element the last
/// counts.
template <Scalar T>
using scenario = per_element<changed_chance<T>>;

/// How likely each scenario is.
template <Scalar T>
struct scenario_weights {
  /// How far from 1 the sum of probabilities may be, as from rounding. They are divided by it.
  static constexpr double slack = 1e-5;

  std::vector<T> values{}; ///< One for each scenario; or none, which makes them equally likely.
  bool are_rates = false;  ///< They are events a year, and need not add up to 1.
};

/// Weighted scenarios, of which exactly one comes about. They are made on demand, so that there may
/// be more than fit in memory. Copies share their storage.
template <Scalar T>
class scenario_set {
public:
  /// `make(i, into)` adds the changes of scenario i to an empty `into`. It is called from several
  /// threads at once and more than once for each i, and must always give the same.
  using generator = std::function<void(std::size_t, scenario<T>&)>;

  /// Linear in `size`. Throws `input_error` if there are no scenarios, or if the weights are
  /// negative, too few or too many, or probabilities that do not add up to 1.
  scenario_set(std::size_t size, generator make, scenario_weights<T> weights = {})
      : make_(std::move(make)), shares_(shares_of(size, std::move(weights))) {}

  /// The same for scenarios that are at hand.
  explicit scenario_set(std::vector<scenario<T>> all, scenario_weights<T> weights = {})
      : shares_(shares_of(all.size(), std::move(weights))) {
    make_ = [kept = std::make_shared<const std::vector<scenario<T>>>(std::move(all))](
                std::size_t index, scenario<T>& into) { into = (*kept)[index]; };
  }

  /// The number of scenarios, which is at least 1.
  [[nodiscard]] std::size_t size() const noexcept { return shares_->weights.size(); }

  /// The probability of a scenario. With rates, that is given that an event occurs.
  [[nodiscard]] const T& weight(std::size_t index) const {
    BOOST_ASSERT(index < size());
    return shares_->weights[index];
  }

  /// The sum of the rates, if the weights were such.
  [[nodiscard]] const std::optional<T>& total_rate() const noexcept { return shares_->total_rate; }

  /// Replaces `into` with a scenario, and keeps its storage. Requires `index < size()`.
  void load(std::size_t index, scenario<T>& into) const {
    BOOST_ASSERT(index < size());
    into.links.clear();
    into.nodes.clear();
    into.groups.clear();
    make_(index, into);
  }

  /// Other scenarios with the same weights, in constant time.
  [[nodiscard]] scenario_set with_changes(generator make) const {
    scenario_set other = *this;
    other.make_ = std::move(make);
    return other;
  }

  /// The same without their changes to the links from `first` on, which may be candidates.
  [[nodiscard]] scenario_set without_links_from(std::size_t first) const {
    return with_changes([make = make_, first](std::size_t index, scenario<T>& into) {
      make(index, into);
      std::erase_if(into.links, [&](const changed_chance<T>& each) { return each.index >= first; });
    });
  }

private:
  struct shares {
    std::vector<T> weights;
    std::optional<T> total_rate;
  };

  static std::shared_ptr<const shares> shares_of(std::size_t size, scenario_weights<T> given) {
    const bool equal = given.values.empty() && !given.are_rates;
    if (equal)
      given.values.assign(size, T(1));
    if (size == 0 || given.values.size() != size)
      throw input_error("there are " + std::to_string(size) + " scenarios and " +
                        std::to_string(given.values.size()) + " weights");
    detail::compensated_sum<T> sum;
    for (const T& value : given.values) {
      if (!(value >= T(0)) || !std::isfinite(detail::approximate(value)))
        throw input_error("the weight of a scenario must be finite, and zero or more");
      sum += value;
    }
    const T total = sum.value();
    if (given.are_rates && !(total > T(0)))
      throw input_error("the rates of the scenarios are all 0");
    if (!equal && !given.are_rates &&
        std::abs(detail::approximate(total) - 1) > scenario_weights<T>::slack)
      throw input_error("the weights of the scenarios add up to " +
                        std::to_string(detail::approximate(total)) + ", not 1");
    for (T& value : given.values)
      value = T(value / total);
    return std::make_shared<const shares>(
        shares{std::move(given.values), given.are_rates ? std::optional<T>(total) : std::nullopt});
  }

  generator make_;
  std::shared_ptr<const shares> shares_;
};

} // namespace netrel
