// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/detail/sheet_taker.hpp>
#include <netrel/measures/sheet_rows.hpp>
#include <netrel/measures/sheet_types.hpp>

#include <vector>

namespace netrel {

/// Every measure that applies, for a network at each stage of its damage, as `netrel measures`
/// prints them. `sheet_rows` puts a sheet into words; all stages' sheets have the same rows.
///
/// `stages` are the undamaged network, and then the network after each event. `options` hold for
/// the whole call. Where exact is out of reach, a reliability has bounds and an estimate, and an
/// average is `unfinished` and has a `sampled_mean`. `options::precision` is the goal of each.
///
/// Requires stages that were made from one graph. Complexity: the sum of that of the measures.
/// Throws `input_error` for no stages or for faulty settings, and `limit_error` if a limit ends
/// the test of a criterion or the count of the pairs that communicate.
template <Graph G, Scalar T>
[[nodiscard]] std::vector<measure_sheet<G, T>>
measure_sheets(const std::vector<measured_network<G, T>>& stages,
               const netrel::options& options = {}, const sheet_settings<G, T>& settings = {}) {
  const detail::budget limits(options);
  if (stages.empty())
    throw input_error("a sheet of measures needs at least the undamaged network");
  return detail::measures::sheet_taker<G, T>(stages, settings, limits).take();
}

} // namespace netrel
