// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/core/detail/exposure.hpp>
#include <netrel/core/repairable.hpp>

#include <concepts>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>

namespace netrel {
namespace detail {

template <Scalar T>
void require_finite_and_not_negative(const T& value, const std::string& name) {
  if (!(value >= T(0)) ||
      (std::numeric_limits<T>::has_infinity && value > std::numeric_limits<T>::max()))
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

} // namespace detail

/// The answer with every link at each of `link_chances` in turn, and nodes and shared risks as in
/// `chances`. One evaluation a point.
template <Scalar T>
[[nodiscard]] std::vector<result<T>> sweep_links(const compiled_model& model,
                                                 per_element<probability<T>> chances,
                                                 const std::vector<probability<T>>& link_chances) {
  std::vector<result<T>> answers;
  answers.reserve(link_chances.size());
  for (const probability<T>& chance : link_chances) {
    chances.links.assign(chances.links.size(), chance);
    answers.push_back(model.evaluate(chances));
  }
  return answers;
}

/// One over each MTBF, for `sweep_time`.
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
/// never repaired. Rates and times share their unit. One evaluation a point.
template <Scalar T>
  requires(!ExactScalar<T>)
[[nodiscard]] std::vector<result<T>> sweep_time(const compiled_model& model,
                                                const per_element<T>& failure_rates,
                                                const std::vector<T>& times) {
  std::vector<result<T>> answers;
  for (const T& time : times) {
    detail::require_finite_and_not_negative(time, "a time");
    answers.push_back(model.evaluate(detail::convert_elements<probability<T>>(
        failure_rates, [&](const T& rate, const std::string& name) {
          detail::require_finite_and_not_negative(rate, "the failure rate of " + name);
          return detail::after_exposure(T(rate * time));
        })));
  }
  return answers;
}

} // namespace netrel
