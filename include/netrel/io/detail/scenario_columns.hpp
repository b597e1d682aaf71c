// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/csv.hpp>
#include <netrel/io/detail/chance_sources.hpp>
#include <netrel/io/warning.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace netrel::detail::io {

inline constexpr std::string_view weight_headings =
    "weight|weights|scenarioweight|scenarioprobability|likelihood|gewicht";
inline constexpr std::string_view rate_headings =
    "rate|rates|annualrate|yearlyrate|rateperyear|frequency|annualfrequency|eventsperyear";

/// Whether a heading is that of rates, or else of weights; nothing if it is neither. Throws
/// `file_error` for a rate in another unit than a year.
[[nodiscard]] inline std::optional<bool> heads_rates(std::string_view text, const std::string& file,
                                                     std::size_t line) {
  const heading name(text);
  if (!is_one_of(name.key, rate_headings))
    return is_one_of(name.key, weight_headings) ? std::optional(false) : std::nullopt;
  if (!name.unit.empty() &&
      !is_one_of(name.unit, "year|yr|y|a|1year|1yr|1y|1a|peryear|peryr|pa|eventsyear|eventsyr"))
    throw file_error(file, line, cite(text) + ": the rates must be events a year");
  return true;
}

/// A table of scenarios, with the columns taken out that name elements, scenarios and weights.
/// What is left gives the probabilities: in the wide layout, a column for each scenario.
struct scenario_columns {
  io::table values;
  std::optional<io::column> source, target, node, group, scenario, weight;
  bool are_rates = false;
  bool is_wide = false;

  scenario_columns(const io::text_file& file, io::warning_list& warnings)
      : values(read_rows(file)), source(take(values.find(io::headings::source))),
        target(take(values.find(io::headings::target))), node(take(values.find(node_headings))),
        group(take(values.find(group_headings))), scenario(take(values.find(scenario_headings))) {
    take_weights();
    if (!values.columns().empty() && values.columns().front().name() == "column 1")
      take(values.columns().data()); // the numbers of the rows
    is_wide = !scenario && !weight && values.find(io::headings::p) == nullptr &&
              values.find(io::headings::q) == nullptr;
    if (is_wide)
      leave_only_scenarios(warnings);
    else
      account_for_the_rest(warnings);
  }

private:
  static constexpr std::string_view node_headings = "node|nodeid|vertex|site|bus";
  static constexpr std::string_view group_headings = "group|riskgroup|sharedrisk|srlg|srg";
  static constexpr std::string_view scenario_headings =
      "scenario|scenarioid|scenarioname|event|eventid|eventname|case|realization|realisation|"
      "szenario";

  [[nodiscard]] static io::table read_rows(const io::text_file& file) {
    try {
      return read_table(file, {{io::headings::source}}).rows;
    } catch (const file_error& for_links) {
      for (const std::string_view others : {node_headings, group_headings}) {
        try {
          return read_table(file, {{others}}).rows;
        } catch (const file_error&) { // the first complaint says most
        }
      }
      throw for_links;
    }
  }

  std::optional<io::column> take(const io::column* found) {
    if (found == nullptr)
      return std::nullopt;
    io::column taken = *found;
    values.remove(*found);
    return taken;
  }

  void take_weights() {
    if (values.find(weight_headings) != nullptr && values.find(rate_headings) != nullptr)
      throw file_error(values.file(), 0, "the table has both weights and rates; keep one");
    weight = take(values.find(weight_headings));
    if (!weight)
      weight = take(values.find(rate_headings));
    are_rates = weight && heads_rates(weight->name(), values.file(), 0).value_or(false);
  }

  void leave_only_scenarios(io::warning_list& warnings) {
    for (std::size_t i = values.columns().size(); i-- > 0;)
      if (const io::column& each = values.columns()[i];
          each.is_named("id|linkid|name|label|cost") || each.is_named(io::headings::directed) ||
          each.is_named(io::headings::capacity) || each.is_named(io::headings::length)) {
        warnings.add({"scenario-column", values.file(), 0,
                      "column " + cite(each.name()) + " is not read as a scenario",
                      "remove it; or if it is one, rename it"});
        take(&each);
      }
    if (values.columns().empty())
      throw file_error(values.file(), 0,
                       "the table has no scenario; give it the columns scenario, weight, source, "
                       "target and p, or source, target and one for each scenario");
  }

  /// A column of names or of weights that was missed would change the answer unseen.
  void account_for_the_rest(io::warning_list& warnings) const {
    for (std::size_t i = 0; i < values.columns().size() && !(scenario && weight); ++i) {
      const io::column& each = values.columns()[i];
      if (each.empty() || chance_sources(values).uses(each))
        continue;
      if (!scenario)
        throw file_error(values.file(), 0,
                         "no column is headed scenario; if " + cite(each.name()) +
                             " names the scenarios, rename it. With a column for each scenario, "
                             "none may be headed p, q, weight or rate");
      if (each.rough(each.rows().front()))
        warnings.add(
            {"scenario-weights", values.file(), 0,
             "column " + cite(each.name()) + " is not read, so the scenarios are equally likely",
             "if it tells how likely they are, head it weight or rate"});
    }
  }
};

} // namespace netrel::detail::io
