// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/importance.hpp>
#include <netrel/io/format_number.hpp>
#include <netrel/report/detail/gather/gathering.hpp>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace netrel::detail::report {

/// An exact model if the answer was exact and it fits, or else ever coarser ones. Their tolerances
/// are relative, so that they hold the likeliest failures however rare those are.
template <std::floating_point T>
[[nodiscard]] std::optional<compiled_model> compile_within(const gathering<T>& work,
                                                           const budget& limits) {
  struct attempt {
    double relative_tolerance;
    double share_of_time;
  };
  std::optional<compiled_model> best;
  T best_gap = 1;
  for (const attempt next : {attempt{0, 0.4}, attempt{1e-3, 0.5}, attempt{0.1, 0.8}}) {
    if (next.relative_tolerance == 0 && !work.page.answer.exact)
      continue;
    netrel::options allowed = limits.rest(next.share_of_time);
    allowed.tolerance = 0;
    allowed.precision = 0;
    allowed.relative_tolerance = next.relative_tolerance;
    try {
      const compiled_model model(work.whole, budget(allowed));
      if (model.exact())
        return model;
      const result<T> bounds = model.evaluate(work.whole.net.chances);
      if (const T gap = bounds.unreliability_upper - bounds.unreliability_lower; gap < best_gap) {
        best = model;
        best_gap = gap;
      }
      if (bounds.stopped == stop_reason::tolerance)
        break;
    } catch (const limit_error&) { // a coarser model may fit
    }
    if (limits.exhausted())
      break;
  }
  return best;
}

/// A sampled importance keeps only the digits that stand, and is left out if none does.
template <std::floating_point T>
[[nodiscard]] std::optional<netrel::report::importance>
weight_of(const element_importance<T>& found, double standard_error) {
  constexpr double clear_of_noise = 3;
  const double birnbaum = approximate(found.birnbaum);
  const double criticality = approximate(found.criticality.value_or(0));
  if (!(standard_error > 0))
    return {{birnbaum, criticality}};
  if (birnbaum < clear_of_noise * standard_error)
    return std::nullopt;
  const auto rounded = [&](double value) {
    const double unit = std::pow(10.0, std::floor(std::log10(value * (standard_error / birnbaum))));
    return unit > 0 ? std::round(value / unit) * unit : value;
  };
  return {{rounded(birnbaum), rounded(criticality)}};
}

template <std::floating_point T>
[[nodiscard]] std::string origin_of(const importance_result<T>& found) {
  constexpr int digits = 4;
  if (found.standard_errors)
    return "Importance is estimated from samples. An element whose own is lost in their noise is "
           "shown without one.";
  return "Importance comes from a model that leaves out unlikely states. It puts the unreliability "
         "between " +
         netrel::io::format_number(found.unreliability_lower, digits, netrel::io::rounding::down) +
         " and " +
         netrel::io::format_number(found.unreliability_upper, digits, netrel::io::rounding::up) +
         ".";
}

/// Where the answer took samples, no model is close enough to keep for the sweep.
template <std::floating_point T>
void gather_importance(gathering<T>& work, const budget& limits) {
  constexpr double share_for_model = 0.8;
  netrel::report::content& page = work.page;
  if (!page.answer.estimate)
    work.compiled = compile_within(work, budget(limits.rest(share_for_model)));
  const budget rest(limits.rest_or_grace());
  const importance_result<T> found =
      work.compiled ? importance_of(*work.compiled, work.whole.net.chances, rest)
                    : importance_of(work.whole, rest);
  page.approximate_importance = !found.exact;
  if (!found.exact)
    page.notes.push_back(origin_of(found));
  const per_element<T> errors = found.standard_errors.value_or(per_element<T>{});
  const auto copy = [](const std::vector<element_importance<T>>& from, const std::vector<T>& error,
                       auto& into) {
    for (std::size_t i = 0; i < from.size(); ++i)
      into[i].weight = weight_of(from[i], error.empty() ? 0 : approximate(error[i]));
  };
  copy(found.links, errors.links, page.links);
  copy(found.nodes, errors.nodes, page.nodes);
  copy(found.groups, errors.groups, page.groups);
}

} // namespace netrel::detail::report
