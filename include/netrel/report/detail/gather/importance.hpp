// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/importance.hpp>
#include <netrel/io/format_number.hpp>
#include <netrel/report/detail/gather/gathering.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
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

template <std::floating_point T>
void gather_importance(gathering<T>& work, const budget& limits) {
  constexpr int digits = 4;
  using netrel::io::format_number;
  using netrel::io::rounding;
  netrel::report::content& page = work.page;
  work.compiled = compile_within(work, limits);
  if (!work.compiled)
    throw limit_error("no model of the network fits the limits");
  const importance_result<T> found = importance(*work.compiled, work.whole.net.chances);
  page.approximate_importance = !found.exact;
  if (!found.exact)
    page.notes.push_back("Importance comes from a model that leaves out unlikely states. It puts "
                         "the unreliability between " +
                         format_number(found.unreliability_lower, digits, rounding::down) +
                         " and " + format_number(found.unreliability_upper, digits, rounding::up) +
                         ".");
  const auto copy = [](const std::vector<element_importance<T>>& from, auto& into) {
    for (std::size_t i = 0; i < from.size(); ++i)
      into[i].weight = {approximate(from[i].birnbaum),
                        approximate(from[i].criticality.value_or(0))};
  };
  copy(found.links, page.links);
  copy(found.nodes, page.nodes);
  copy(found.groups, page.groups);
}

} // namespace netrel::detail::report
