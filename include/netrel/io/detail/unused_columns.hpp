// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/chance_sources.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What can be said of a column that gives no probability: whether it might have, and why not.
namespace netrel::detail::io {

/// Whether every number of a column lies in [low, high], and there is one. Stops at the first that
/// does not.
[[nodiscard]] inline bool all_within(const io::column& values, std::size_t rows, double low,
                                     double high) {
  bool any = false;
  for (std::size_t row = 0; row < rows; ++row) {
    if (values.text(row).empty() || is_missing_value(values.text(row)))
      continue;
    const std::optional<double> value = values.rough(row);
    if (!value || *value < low || *value > high)
      return false;
    any = true;
  }
  return any;
}

/// Whether a heading names something that may well lie between 0 and 1 and is no probability.
[[nodiscard]] inline bool names_other_figure(const io::column& values) {
  const meaning means = meaning_of(values);
  return means.foreign || means.in.length != 0 ||
         has_word(words_of(values.name()),
                  "x|y|z|lat|lon|lng|latitude|longitude|pos|graphics|viz|weight|cost|delay|latency|"
                  "capacity|cap|bandwidth|demand|supply|load|elevation|size|width|height|color|"
                  "alpha|opacity|voltage|vm|vmin|vmax|centrality|pagerank|clustering|closeness|"
                  "betweenness|pf|utilisation|utilization|efficiency|temperature|temp|head|"
                  "pressure|level") ||
         squeezed(values.name()) == "powerfactor";
}

[[nodiscard]] inline bool has_fraction(const io::column& values, std::size_t rows) {
  for (std::size_t row = 0; row < rows; ++row)
    if (const auto value = values.rough(row); value && *value != std::floor(*value))
      return true;
  return false;
}

/// Why a column that speaks of failures gives no probability.
[[nodiscard]] inline std::string why_unused(const read_column& column) {
  const quantity what = column.means.what;
  if (column.means.rank == certainty::unusable)
    return column.cited() +
           (column.means.unknown.empty()
                ? " does not say what it measures, nor in what unit"
                : " has " + cite(column.means.unknown) + ", which is no unit that fits it");
  if (what == quantity::lifetime || what == quantity::failure_rate)
    return column.cited() + " needs a repair time, from a column MTTR or from --repair-hours";
  return column.cited() + (column.means.is_chance() ? " is one of several that could be meant"
                                                    : " needs an MTBF or a failure rate");
}

/// What to add to an error about missing probabilities: the columns that came near.
[[nodiscard]] inline std::string near_misses(const io::table& data) {
  constexpr std::size_t most = 3;
  std::string text;
  std::size_t told = 0;
  for (const read_column& each : chance_sources(data).unused)
    text += told++ < most ? "; column " + why_unused(each) : "";
  std::vector<std::string_view> names;
  for (const io::column& each : data.columns()) {
    names.emplace_back(each.name());
    if (meaning_of(each).foreign && each.is_named("p|q") && told++ < most)
      text += "; by its unit, column " + cite(each.name()) + " is no probability";
  }
  return told > 0 || names.empty() ? text : "; there are " + cite_some(names);
}

} // namespace netrel::detail::io
