#include "measures.hpp"

#include <netrel/io/format_interval.hpp>
#include <netrel/measures/survivability.hpp>

#include <algorithm>
#include <limits>

namespace netrel::cli {
namespace survival_parts {

void add_ranged(json& data, std::vector<sheet_row>& rows, const std::string& key,
                const std::string& label, const ranged_value<long double>& found,
                std::uint64_t samples, double confidence) {
  data[key] = found.value;
  if (samples == 0)
    rows.push_back({label, readable(found.value)});
  else
    rows.push_back({label,
                    io::format_interval(estimate{.value = static_cast<double>(found.value),
                                                 .lower = static_cast<double>(found.lower),
                                                 .upper = static_cast<double>(found.upper)}),
                    "estimated, " + readable(100 * confidence) + "% confidence; " +
                        std::to_string(samples) + " samples"});
  data[key + "_lower"] = found.lower;
  data[key + "_upper"] = found.upper;
}

/// The flag that asks for a criterion.
std::string flag_of(std::string_view criterion) {
  if (criterion == "pairs_communicate")
    return "--pair";
  std::string name = "--" + std::string(criterion == "max_hops" ? "max_path_hops" : criterion);
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

void add_verdicts(json& data, std::vector<sheet_row>& rows,
                  const survivability_result<long double>& found) {
  json list = json::array();
  for (const criterion_result<long double>& each : found.criteria) {
    json& entry = list.push_back(json::object({{"criterion", each.name},
                                               {"verdict", to_string(each.outcome)},
                                               {"threshold", each.threshold},
                                               {"value", json()}}));
    if (each.measured)
      entry.merge(json::object({{"value", each.measured->value},
                                {"lower", each.measured->lower},
                                {"upper", each.measured->upper}}));
    rows.push_back({flag_of(each.name), std::string(to_string(each.outcome)),
                    (each.measured ? readable(each.measured->value) : "no path") + " against " +
                        readable(each.threshold)});
  }
  data["survivability"] = json::object({{"verdict", to_string(found.outcome)}, {"criteria", list}});
  rows.push_back({"Survivability", std::string(to_string(found.outcome))});
}

} // namespace survival_parts

flag_list survival_flags() {
  return under("Survivability",
               {{"--all-communicate", "", "Every node must reach every other"},
                {"--pair", "A,B",
                 "A must reach B; the share, hops and delays then concern such pairs", "", true},
                {"--min-pair-share", "SHARE", "Only this share of the pairs must communicate"},
                {"--min-section", "N", "At least N nodes must all reach one another"},
                {"--max-path-hops", "H", "No surviving shortest path may have more than H links"},
                {"--max-mean-delay", "D", "The mean delay may not pass D"},
                {"--max-delay", "D", "No pair's delay may pass D"},
                {"--within", "TIME", "Show how far a message from --from gets in this time"},
                {"--min-reached-share", "SHARE", "It must reach this expected share of the nodes"},
                {"--min-reach-probability", "P", "It must reach --to with this probability"},
                {"--samples", "N", "Where that is too costly to find exactly; by default 10000"}});
}

file_criteria load_criteria(const arguments& args, const io::network& file,
                            const file_measures& last, file_criteria base) {
  const auto figure = [&](std::string_view name) { return exact<long double>(args, name); };
  file_criteria given = std::move(base);
  given.all_communicate = args.has("--all-communicate");
  given.pairs_communicate = args.has("--pair") && !args.has("--min-pair-share");
  given.min_section = args.count("--min-section");
  given.max_hops = args.count("--max-path-hops");
  given.min_pair_share = figure("--min-pair-share");
  given.max_mean_delay = figure("--max-mean-delay");
  given.max_delay = figure("--max-delay");
  given.within = figure("--within");
  given.min_reached_share = figure("--min-reached-share");
  given.min_reach_probability = figure("--min-reach-probability");
  if (args.amount("--precision").value_or(0) > 0)
    given.sampling.samples = std::numeric_limits<std::uint32_t>::max();
  given.sampling.confidence = exact<double>(args, "--confidence").value_or(default_confidence);
  given.sampling.samples = args.count("--samples").value_or(given.sampling.samples);
  given.sampling.seed = args.count("--seed").value_or(given.sampling.seed);
  for (const std::string& text : args.all("--pair")) {
    const std::vector<std::string> ends = split_list(text);
    if (ends.size() != 2)
      refuse_value("--pair", text, "two nodes, as A,B");
    given.pairs.emplace_back(file.node(ends[0]), file.node(ends[1]));
  }

  if (!last.has_delays() && (given.within || given.max_mean_delay || given.max_delay))
    throw input_error("the network has no delays; name their column with --delay-column");
  if ((given.min_reached_share || given.min_reach_probability) && !given.within)
    throw input_error("--min-reached-share and --min-reach-probability need --within");
  if (given.within && !given.sender)
    throw input_error("--within needs --from");
  if (given.within && !has_probabilities(args, file))
    throw input_error("--within needs the links' probabilities; see --link-p");
  if (given.min_reach_probability && !given.recipient)
    throw input_error("--min-reach-probability needs --to");
  return given;
}

void print_survival(const file_sheet& sheet, const file_criteria& criteria, json& data,
                    std::vector<sheet_row>& rows) {
  if (sheet.reach && criteria.within) {
    const std::string in_time = " within " + readable(*criteria.within);
    survival_parts::add_ranged(data, rows, "reached_share", "Share reached" + in_time,
                               sheet.reach->share, sheet.reach->samples,
                               criteria.sampling.confidence);
    if (criteria.recipient)
      survival_parts::add_ranged(data, rows, "reach_probability", "Chance of arrival" + in_time,
                                 sheet.reach->nodes[*criteria.recipient], sheet.reach->samples,
                                 criteria.sampling.confidence);
    data["reach_exact"] = sheet.reach->exact;
    data["samples"] = sheet.reach->samples;
  }
  if (!sheet.survival.criteria.empty())
    survival_parts::add_verdicts(data, rows, sheet.survival);
}

} // namespace netrel::cli
