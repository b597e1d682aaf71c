#pragma once

#include "cli.hpp"

#include <netrel/flow/result.hpp>
#include <netrel/io/format_interval.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

// How the verb `flow` prints a distribution.
namespace netrel::cli {
namespace flow_parts {

/// The text of the expected flow, the chances of meeting the demand and of falling short, and the
/// performance index.
using figure_texts = std::array<std::string, 4>;

template <Scalar T>
void add_figure(json& data, const std::string& key, const ranged_value<T>& figure) {
  const bool exact = figure.lower == figure.upper;
  data[key] = number(figure.value);
  data[key + "_lower"] = number(figure.lower, exact ? rounding::nearest : rounding::down);
  data[key + "_upper"] = number(figure.upper, exact ? rounding::nearest : rounding::up);
}

inline void add_figure(json& data, const std::string& key, const estimate& figure) {
  data[key] = figure.value;
  data[key + "_lower"] = figure.lower;
  data[key + "_upper"] = figure.upper;
  data[key + "_standard_error"] = figure.standard_error;
}

/// For a `flow_result` or a `flow_estimate`.
void add_figures(json& data, const std::movable auto& found) {
  add_figure(data, "expected_flow", found.expected_flow);
  add_figure(data, "demand_reliability", found.demand_reliability);
  add_figure(data, "demand_unreliability", found.demand_unreliability);
  add_figure(data, "performance_index", found.performance_index);
}

/// The demand may have had samples of its own.
inline std::uint64_t samples_of(const flow_estimate& found) {
  return std::max(found.expected_flow.samples, found.demand_reliability.samples);
}

inline json samples_json(const flow_estimate& found) {
  json data = json::object({{"samples", samples_of(found)}, {"confidence", found.confidence}});
  add_figures(data, found);
  return data;
}

inline figure_texts texts_of(const flow_estimate& found) {
  return {io::format_interval(found.expected_flow),
          io::format_interval(found.demand_reliability, found.demand_unreliability),
          io::format_interval(found.demand_unreliability, found.demand_reliability),
          io::format_interval(found.performance_index)};
}

template <Scalar T>
figure_texts texts_of(const flow_result<T>& found) {
  constexpr int digits = 9;
  figure_texts guesses;
  if (found.estimate)
    guesses = texts_of(*found.estimate);
  const auto text = [&](const ranged_value<T>& figure, const std::string& guess) {
    if (figure.lower == figure.upper)
      return readable(figure.value, digits);
    if (!found.estimate)
      return "between " + readable(figure.lower, digits, rounding::down) + " and " +
             readable(figure.upper, digits, rounding::up);
    return guess + " (certainly " +
           io::format_interval(static_cast<long double>(figure.lower),
                               static_cast<long double>(figure.upper)) +
           ")";
  };
  return {text(found.expected_flow, guesses[0]), text(found.demand_reliability, guesses[1]),
          text(found.demand_unreliability, guesses[2]), text(found.performance_index, guesses[3])};
}

void print_figures(output& out, const std::movable auto& found, bool has_demand) {
  out.data["max_flow"] = found.max_flow;
  out.data["demand"] = found.demand;
  out.data["stopped"] = to_string(found.stopped);
  const figure_texts texts = texts_of(found);
  out.field("Maximum flow", readable(found.max_flow, 12));
  out.field("Expected flow", texts[0]);
  out.field("Demand", readable(found.demand, 12) + (has_demand ? "" : " (the maximum flow)"));
  out.field("Chance of meeting it", texts[1]);
  out.field("Chance of falling short", texts[2]);
  out.field("Performance index", texts[3]);
}

inline std::string samples_text(const flow_estimate& found) {
  return std::to_string(samples_of(found)) + " samples, with " + readable(100 * found.confidence) +
         "% confidence intervals";
}

template <Scalar T>
json level_json(const flow_level<T>& level, rounding down, rounding up) {
  json data = json::object({{"flow", level.flow},
                            {"probability", number(level.probability, down)},
                            {"at_least_lower", number(level.at_least.lower, down)},
                            {"at_least_upper", number(level.at_least.upper, up)}});
  if (level.at_least_estimate)
    add_figure(data["estimate"], "at_least", *level.at_least_estimate);
  return data;
}

} // namespace flow_parts

inline void print_flow(output& out, const flow_estimate& found, bool has_demand) {
  out.data.merge(json::object({{"method", "sampling"}, {"exact", false}}));
  flow_parts::print_figures(out, found, has_demand);
  out.data.merge(flow_parts::samples_json(found));
  out.field("Method", flow_parts::samples_text(found));
}

template <Scalar T>
void print_flow(output& out, const flow_result<T>& found, bool has_demand) {
  out.data.merge(
      json::object({{"method", found.method}, {"exact", found.exact}, {"events", found.events}}));
  flow_parts::print_figures(out, found, has_demand);
  flow_parts::add_figures(out.data, found);
  out.data["estimate"] = found.estimate ? flow_parts::samples_json(*found.estimate) : json();
  if constexpr (ExactScalar<T>)
    if (found.exact)
      out.data["expected_flow_fraction"] = found.expected_flow.value.str();
  const std::string method(found.method);
  if (!found.estimate)
    return out.field(
        "Method",
        method + (found.exact ? ", exact" : ", certified bounds; " + why_bounds(found.stopped)));
  out.field("Method",
            method + " for what is certain; " +
                (found.stopped == stop_reason::tolerance ? "precise enough (see --precision)"
                                                         : why_bounds(found.stopped)));
  out.field("Estimated from", flow_parts::samples_text(*found.estimate));
}

/// A run that a limit ended may have met millions of levels, and has no time left to print them.
template <Scalar T>
void print_flow_levels(const flow_result<T>& found, bool as_json, output& out, output& tables) {
  constexpr std::size_t most_in_haste = 10'000;
  const bool in_haste = found.stopped == stop_reason::time_limit ||
                        found.stopped == stop_reason::memory_limit ||
                        found.stopped == stop_reason::requested;
  const std::size_t stride = in_haste ? 1 + found.levels.size() / most_in_haste : 1;
  const rounding down = found.exact ? rounding::nearest : rounding::down;
  const rounding up = found.exact ? rounding::nearest : rounding::up;
  auto levels = std::make_shared<std::vector<flow_level<T>>>();
  for (std::size_t i = 0; i < found.levels.size(); ++i)
    if (i % stride == 0 || found.levels[i].at_least_estimate)
      levels->push_back(found.levels[i]);
  out.data["distribution"] = json::streamed(levels->size(), [=](std::size_t i) {
    return flow_parts::level_json((*levels)[i], down, up);
  });
  out.data["distribution_stride"] = stride;
  if (as_json)
    return;
  std::vector<std::vector<std::string>> rows{{"Flow", "Probability", "This or more"}};
  if (!found.exact)
    rows.front() = {"Flow", "Probability, at least", "This or more, at least", "at most"};
  if (found.estimate)
    rows.front().emplace_back("estimated");
  for (const flow_level<T>& level : *levels) {
    rows.push_back({readable(level.flow, 12), readable(level.probability, 6, down),
                    readable(level.at_least.lower, 6, down)});
    if (!found.exact)
      rows.back().push_back(readable(level.at_least.upper, 6, up));
    if (level.at_least_estimate)
      rows.back().push_back(io::format_interval(*level.at_least_estimate));
  }
  tables.line();
  if (stride > 1)
    tables.line("About one in " + std::to_string(stride) + " of the levels that were met:");
  tables.table(rows);
}

} // namespace netrel::cli
