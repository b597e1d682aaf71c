// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/analysis/detail/refine.hpp>
#include <netrel/core/detail/exposure.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/repairable.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <vector>

namespace netrel {
namespace detail {

template <Scalar T>
void require_finite_and_not_negative(const T& value, const std::string& name) {
  if (!(value >= T(0)) || !(T(value * T(0)) == T(0))) // infinity times 0 is not a number
    throw input_error(name + " must be finite, and zero or more");
}

/// Applies `convert(value, its name)` to every element.
template <std::movable To, std::movable From>
[[nodiscard]] per_element<To> convert_elements(const per_element<From>& values,
                                               std::invocable<From, std::string> auto convert) {
  const auto all = [&](const std::vector<From>& list, const std::string& kind) {
    std::vector<To> converted;
    converted.reserve(list.size());
    for (const From& value : list)
      converted.push_back(convert(value, kind + std::to_string(converted.size())));
    return converted;
  };
  return {all(values.links, "link "), all(values.nodes, "node "),
          all(values.groups, "shared risk ")};
}

/// The answer at `chances_at(i)` for each `i` under `points`. Those that there is no time for have
/// the bounds 0 and 1. Those that a truncated model leaves wide share the time that is left.
template <Scalar T>
[[nodiscard]] std::vector<result<T>> sweep(const compiled_model& model, std::size_t points,
                                           const netrel::options& options,
                                           std::invocable<std::size_t> auto chances_at) {
  const budget limits = limits_of_passes(options);
  progress_throttle throttle(limits);
  std::vector<result<T>> answers;
  answers.reserve(points);
  std::vector<std::size_t> wide;
  const auto report = [&](std::size_t done) {
    throttle.report(
        [&] { return progress{.done = static_cast<double>(done) / static_cast<double>(points)}; });
  };
  for (std::size_t i = 0; i < points; ++i) {
    if (const auto reason = limits.exhausted()) {
      answers.resize(points, to_result(enclosure<T>{}, "decomposition",
                                       options.stop_token.stop_requested() ? stop_reason::requested
                                                                           : *reason));
      break;
    }
    answers.push_back(model.evaluate(&limits, chances_at(i)));
    if (is_too_wide(model, answers.back(), limits))
      wide.push_back(i);
    report(i + 1 - wide.size());
  }
  for (std::size_t left = wide.size(); left > 0 && !limits.exhausted(); --left) {
    const std::size_t i = wide[wide.size() - left];
    netrel::options share = limits.rest(1 / static_cast<double>(left));
    share.on_progress = {};
    answers[i] = refined<T>(model, chances_at(i), answers[i], std::move(share));
    report(points + 1 - left);
  }
  return answers;
}

} // namespace detail

/// The answer at `chances`: the model's own, or else, where a truncated model misses the goal, as
/// by `reliability` on its graph. Throws as `compiled_model::evaluate` does.
template <Scalar T>
[[nodiscard]] result<T> reliability(const compiled_model& model,
                                    const per_element<probability<T>>& chances,
                                    const netrel::options& options = {}) {
  return detail::sweep<T>(
             model, 1, options, [&](std::size_t) -> const auto& { return chances; })
      .front();
}

/// The answer with every link at each of `link_chances` in turn, and nodes and shared risks as in
/// `chances`. One evaluation a point; those that the limits leave no time for have the bounds 0 and
/// 1. Where a truncated model misses the goal, or `default_precision` if there is none, the point
/// is answered as by `reliability`. Throws `input_error` as `compiled_model::evaluate` does.
template <Scalar T>
[[nodiscard]] std::vector<result<T>>
sweep_links(const compiled_model& model, per_element<probability<T>> chances,
            const std::vector<probability<T>>& link_chances, const netrel::options& options = {}) {
  return detail::sweep<T>(
      model, link_chances.size(), options, [&](std::size_t i) -> const auto& {
        chances.links.assign(chances.links.size(), link_chances[i]);
        return chances;
      });
}

/// One over each MTBF, for `sweep_time`. Throws `input_error` unless they are positive.
template <Scalar T>
[[nodiscard]] per_element<T> failure_rates(const per_element<repairable<T>>& elements) {
  return detail::convert_elements<T>(
      elements, [](const repairable<T>& element, const std::string& name) {
        if (element.mtbf && !(*element.mtbf > T(0)))
          throw input_error("the MTBF of " + name + " must be more than zero");
        return element.mtbf ? T(T(1) / *element.mtbf) : T(0);
      });
}

/// The answer at each of `times`, if every element starts up, fails at its constant rate and is
/// never repaired. Rates and times share their unit, and the scalar needs an `exp`. Its cost and
/// its limits are those of `sweep_links`. Throws `input_error` for a negative or infinite rate or
/// time.
template <detail::ExponentialScalar T>
[[nodiscard]] std::vector<result<T>>
sweep_time(const compiled_model& model, const per_element<T>& failure_rates,
           const std::vector<T>& times, const netrel::options& options = {}) {
  for (const T& time : times)
    detail::require_finite_and_not_negative(time, "a time");
  return detail::sweep<T>(model, times.size(), options, [&](std::size_t i) {
    return detail::convert_elements<probability<T>>(
        failure_rates, [&](const T& rate, const std::string& name) {
          detail::require_finite_and_not_negative(rate, "the failure rate of " + name);
          return detail::after_exposure(T(rate * times[i]));
        });
  });
}

} // namespace netrel
