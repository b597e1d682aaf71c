#pragma once

#include "cli.hpp"
#include "frame/unpack.hpp"

#include <netrel/io/format_range.hpp>
#include <netrel/io/scenarios.hpp>
#include <netrel/planning/scenario_summary.hpp>
#include <netrel/report/planning_sections.hpp>

#include <memory>
#include <string>
#include <utility>
#include <vector>

// `--scenarios`, for every verb that takes it.
namespace netrel::cli {

[[nodiscard]] inline flag_list scenario_flags() {
  return under("Scenarios",
               {{"--scenarios", "FILE",
                 "Failures that come together: rows of scenario,weight,source,target,p, "
                 "or a column for each scenario"}});
}

/// For the verbs that list the scenarios.
[[nodiscard]] inline flag_list listed_scenario_flags() {
  return scenario_flags() +
         under("Scenarios",
               {{"--percentiles", "A,B", "Of the answer over the scenarios; by default 5,50,95"}});
}

/// A table beside the network's. From a workbook it takes the sheet that lists links.
[[nodiscard]] inline io::text_file load_side_table(const arguments& args, const std::string& flag) {
  const std::string path = args.required(flag);
  for (const char* other : {"FILE", "--nodes", "--groups", "--candidates", "--scenarios"})
    if (path == "-" && other != flag && args.text(other) == "-")
      throw input_error("only one file can come from standard input");
  arguments unrelated; // the flags that choose sheets are the network's
  if (args.has("--strict"))
    unrelated.add("--strict", {});
  return load_text(unrelated, path, io::sheet_content::links);
}

template <CommandScalar T>
[[nodiscard]] io::scenario_table<T> load_scenarios(const arguments& args, const io::network& net,
                                                   std::vector<io::link> candidates = {}) {
  const std::string path = args.required("--scenarios");
  const io::scenario_settings settings{std::move(candidates)};
  io::scenario_table<T> table =
      io::has_extension(path, ".csv|.tsv|.txt") && !path.ends_with(".gz") && !path.ends_with(".GZ")
          ? io::read_scenarios<T>(net, path, settings)
          : io::parse_scenarios<T>(net, load_side_table(args, "--scenarios"), settings);
  tell(args, table.warnings);
  return table;
}

/// The command's limits, less the time to list the scenarios.
[[nodiscard]] inline options limits_for(const arguments& args,
                                        const std::vector<std::string>& scenarios) {
  constexpr double numbers_a_scenario = 10;
  return leaving_time_to_print(limits(args),
                               numbers_a_scenario * static_cast<double>(scenarios.size()));
}

/// Sets `key`, `key_lower` and `key_upper`. The first is null if it would be the midpoint of wide
/// bounds.
template <CommandScalar T>
void add_range(json& into, const std::string& key, const ranged_value<T>& figure, bool has_value) {
  const bool outward = figure.lower != figure.upper;
  into[key] = has_value || !io::is_wide(figure) ? number(figure.value) : json();
  into[key + "_lower"] = number(figure.lower, outward ? rounding::down : rounding::nearest);
  into[key + "_upper"] = number(figure.upper, outward ? rounding::up : rounding::nearest);
}

/// Likewise, and `exact`, and `margin` if it is estimated.
template <CommandScalar T>
void add_loss(json& into, const std::string& key, const loss_figure<T>& loss) {
  add_range<T>(into, key, loss, loss.exact || loss.estimated);
  into["exact"] = loss.exact;
  if (loss.estimated)
    into["margin"] = number(loss.margin, rounding::up);
}

/// What is lost, as JSON and people name it.
struct loss_name {
  std::string key;
  std::string title;
  std::string yearly_title;
};

inline const loss_name& unreliability_name() {
  static const loss_name name{"unreliability", "Unreliability", "Failures a year"};
  return name;
}

inline const loss_name& unserved_demand_name() {
  static const loss_name name{"unserved_demand", "Unserved demand", "Demand cut off a year"};
  return name;
}

/// Prints the weighted `answer` and its `details`. With rates the answer is that of a year, and the
/// JSON of both moves to `per_event`.
template <CommandScalar T>
void print_weighted(output& out, const scenario_summary<T>& found, const loss_name& name,
                    const output& answer, const output& details = {}) {
  if (found.total_rate) {
    add_loss(out.data, name.key, found.risk);
    out.data["total_rate"] = number(*found.total_rate);
    out.data["per_event"] = answer.data;
    out.data["per_event"].merge(details.data);
    out.field(name.yearly_title, report::in_words(found.risk, 12));
    out.field("Events a year", readable(*found.total_rate, 12));
    if (const std::string text = details.text(); !text.empty())
      out.verbatim("\nIn one event:\n" + text);
  } else {
    out.append(answer);
    out.append(details);
  }
  out.data["per_year"] = found.total_rate.has_value();
}

/// In percent.
[[nodiscard]] inline std::vector<double> load_percentiles(const arguments& args) {
  std::vector<double> levels;
  for (const std::string& text : args.list("--percentiles")) {
    arguments one;
    one.add("--percentiles", {text.ends_with('%') ? text.substr(0, text.size() - 1) : text});
    levels.push_back(one.amount("--percentiles").value_or(0));
    if (levels.back() > 100)
      refuse_value("--percentiles", text, "from 0 to 100");
  }
  return levels.empty() ? std::vector<double>{5, 50, 95} : levels;
}

/// Lists each scenario in the JSON, and for people the riskiest.
template <CommandScalar T>
void print_scenarios(output& out, scenario_summary<T> found, std::vector<std::string> names,
                     const std::vector<double>& levels, const loss_name& name) {
  constexpr std::size_t most_rows = 10;
  out.line();
  out.table(report::scenario_rows(found, names, name.title, most_rows));
  if (names.size() > most_rows)
    out.line("and " + std::to_string(names.size() - most_rows) + " more; --json lists them all");
  out.line();
  out.data["percentiles"] = json::array();
  for (const double level : levels) {
    const loss_figure<T> at = found.percentile(level / 100);
    add_loss(out.data["percentiles"].push_back(json::object({{"percent", level}})), name.key, at);
    out.field("Percentile " + readable(level),
              report::in_words(at) + (at.estimated ? " (estimated)" : ""));
  }
  const std::size_t size = names.size();
  const auto kept =
      std::make_shared<const std::pair<scenario_summary<T>, std::vector<std::string>>>(
          std::move(found), std::move(names));
  out.data["scenarios"] = json::streamed(size, [kept, key = name.key](std::size_t i) {
    const scenario_outcome<T>& each = kept->first.scenarios[i];
    json entry = json::object({{"scenario", kept->second[i]}, {"weight", number(each.weight)}});
    if (const auto& total_rate = kept->first.total_rate)
      entry["rate"] = number(T(each.weight * *total_rate));
    add_loss(entry, key, each.loss);
    entry["share"] = kept->first.knows_shares() ? number(each.share) : json();
    return entry;
  });
}

} // namespace netrel::cli
