#include "measures.hpp"

#include <netrel/measures/all_pairs.hpp>
#include <netrel/measures/files.hpp>
#include <netrel/measures/reliability.hpp>
#include <netrel/measures/routes.hpp>
#include <netrel/measures/throughput.hpp>
#include <netrel/measures/whole_network.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace netrel::cli {
namespace sheet_parts {

using figure = std::optional<long double>;

constexpr const char* unfinished = "not finished";

std::string shown(const figure& value, const char* otherwise) {
  return value ? readable(*value) : otherwise;
}

/// With enough digits to tell a high reliability from 1.
std::string shown_chance(long double p, long double q, rounding way = rounding::nearest) {
  const int nines = q > 0 ? static_cast<int>(std::min(-std::log10(q), 14.0L)) : 0;
  return readable(p, std::max(6, nines + 4), way);
}

json path_json(const io::network& file, const element_set<io::network>& path) {
  json nodes = json::array();
  for (const std::size_t v : path.nodes)
    nodes.push_back(file.id(v));
  return nodes;
}

/// The middle of a long list is left out.
std::string abridged(std::vector<std::string> names, const std::string& separator) {
  constexpr std::ptrdiff_t kept = 3;
  if (const std::ptrdiff_t hidden = std::ssize(names) - 2 * kept; hidden > 2) {
    names.erase(names.begin() + kept + 1, names.end() - kept);
    names[kept] = "(" + std::to_string(hidden) + " more)";
  }
  std::string text;
  for (const std::string& name : names)
    text += (text.empty() ? "" : separator) + name;
  return text;
}

template <std::copyable Value>
void add_route(measure_sheet& sheet, const io::network& file, std::string_view key,
               const std::optional<route<io::network, Value>>& found, json value,
               measure_sheet::row row) {
  if (found) {
    std::vector<std::string> names;
    for (const std::size_t v : found->nodes)
      names.push_back(file.label(v));
    row.detail = abridged(std::move(names), " > ");
  }
  sheet.add(key, std::move(value), std::move(row));
  sheet.data["paths"][key] = found ? path_json(file, *found) : json();
}

std::string add_cut(measure_sheet& sheet, const io::network& file, std::string_view key,
                    const std::vector<io::link>& links, const std::vector<std::size_t>& nodes) {
  json cut = json::object({{"links", json::array()}, {"nodes", json::array()}});
  std::vector<std::string> names;
  for (const io::link& l : links) {
    cut["links"].push_back(identify(file, l));
    names.push_back(file.label(l));
  }
  for (const std::size_t v : nodes) {
    cut["nodes"].push_back(identify(file, v));
    names.push_back("node " + file.label(v));
  }
  sheet.data["cuts"][key] = std::move(cut);
  return names.empty() ? "" : "cut: " + abridged(std::move(names), ", ");
}

void add_independent(measure_sheet& sheet, const io::network& file, std::string_view key,
                     const char* label, const independent_paths<io::network>& found) {
  json paths = json::array();
  for (const element_set<io::network>& path : found.paths)
    paths.push_back(path_json(file, path));
  sheet.data["paths"][key] = std::move(paths);
  sheet.add(key, found.paths.size(),
            {label, std::to_string(found.paths.size()),
             add_cut(sheet, file, key, found.cut.links, found.cut.nodes)});
}

/// Gives the keys of `netrel reliability`, each with `prefix` before it.
void add_probability(measure_sheet& sheet, const std::string& prefix, const char* label,
                     const result<long double>& found) {
  const rounding down = found.exact ? rounding::nearest : rounding::down;
  const rounding up = found.exact ? rounding::nearest : rounding::up;
  measure_sheet::row row{label, shown_chance(found.lower, found.unreliability_upper, down)};
  if (!found.exact) {
    row.value += " to " + shown_chance(found.upper, found.unreliability_lower, up);
    row.detail = "bounds (" + std::string(to_string(found.stopped)) + ")";
  }
  sheet.add(prefix + "reliability", found.reliability, std::move(row));
  sheet.data[prefix + "unreliability"] = found.unreliability;
  sheet.data[prefix + "exact"] = found.exact;
  sheet.data[prefix + "lower"] = number(found.lower, down);
  sheet.data[prefix + "upper"] = number(found.upper, up);
  sheet.data[prefix + "unreliability_lower"] = number(found.unreliability_lower, down);
  sheet.data[prefix + "unreliability_upper"] = number(found.unreliability_upper, up);
}

void add_routes(measure_sheet& sheet, const sheet_request& wanted, const file_measures& now) {
  const std::size_t s = *wanted.source;
  const std::size_t t = *wanted.sink;
  const bool joined = reachable(now, s, t, wanted.max_hops);
  sheet.add("reachable", joined,
            {wanted.max_hops ? "Reachable within " + std::to_string(*wanted.max_hops) + " hops"
                             : "Reachable",
             joined ? "yes" : "no"});
  const auto shortest = fewest_hops(now, s, t);
  add_route(sheet, wanted.file, "hops", shortest, shortest ? json(shortest->value) : json(),
            {"Hops", shortest ? std::to_string(shortest->value) : "-"});
  if (wanted.delays) {
    const auto quickest = shortest_delay(now, s, t);
    const figure delay = quickest ? figure(quickest->value) : std::nullopt;
    add_route(sheet, wanted.file, "shortest_delay", quickest, delay,
              {"Shortest delay", shown(delay, "-")});
    if (wanted.bit_rate && wanted.message_bits) {
      const figure seconds =
          delay ? figure(wanted.bit_rate->seconds_of_weight(*delay, *wanted.message_bits)) : delay;
      sheet.add("shortest_delay_seconds", seconds, {"  in seconds", shown(seconds, "-")});
    }
  }
  if (wanted.probabilities && wanted.file.groups.empty()) {
    const auto safest = most_reliable_path(now, s, t);
    const auto chance = safest ? safest->value : works_with(0.0L);
    add_route(sheet, wanted.file, "most_reliable_path", safest, chance.p,
              {"Most reliable path", shown_chance(chance.p, chance.q)});
  }
}

void add_flows(measure_sheet& sheet, const sheet_request& wanted, const file_measures& now) {
  const std::size_t s = *wanted.source;
  const std::size_t t = *wanted.sink;
  if (wanted.delays || wanted.capacities) {
    const auto flow = max_throughput(now, s, t);
    sheet.add("max_throughput", flow.value,
              {"Maximum throughput", shown(flow.value, "inf"),
               add_cut(sheet, wanted.file, "max_throughput", flow.cut.links, flow.cut.nodes)});
    if (wanted.bit_rate && !wanted.capacities) {
      const figure rate =
          flow.value ? figure(wanted.bit_rate->bit_rate_of_throughput(*flow.value)) : flow.value;
      sheet.add("max_throughput_bits_per_second", rate, {"  in bits a second", shown(rate, "inf")});
    }
  }
  add_independent(sheet, wanted.file, "link_independent_paths", "Link-independent paths",
                  link_independent_paths(now, s, t));
  add_independent(sheet, wanted.file, "node_independent_paths", "Node-independent paths",
                  node_independent_paths(now, s, t));
}

void add_whole_network(measure_sheet& sheet, const sheet_request& wanted,
                       const file_measures& original, const file_measures& now) {
  const communication_summary whole = communication(now);
  const auto add_count = [&](std::string_view key, const char* label, std::size_t value) {
    sheet.add(key, value, {label, std::to_string(value)});
  };
  add_count("surviving_nodes", "Surviving nodes", whole.surviving_nodes);
  add_count("largest_section", "Largest section", whole.largest_section);
  add_count("communicating_pairs", "Communicating pairs", whole.pairs);
  if (wanted.probabilities) {
    try {
      add_probability(sheet, "connected_", "Connected-network reliability",
                      connected_reliability(original, now, wanted.limits));
    } catch (const unsupported_question& cause) {
      sheet.add("connected_reliability", {}, {"Connected-network reliability", "-", cause.what()});
    }
  }
  const damage_summary<long double> damage = assess_damage(original, now);
  for (const auto& [key, label, value] :
       {std::tuple("connectivity", "Connectivity", damage.connectivity),
        std::tuple("reliable_throughput", "Reliable throughput", damage.reliable_throughput),
        std::tuple("network_reliability", "Their product (a score, no probability)",
                   damage.effectiveness_index)}) {
    sheet.data[key] = value;
    if (wanted.damaged)
      sheet.rows.push_back({label, shown(value, "-")});
  }
}

void add_average(measure_sheet& sheet, const sheet_request& wanted, const file_measures& now,
                 pair_measure measure, std::string_view key, const char* label) {
  try {
    const auto found = measure_statistics(now, measure, wanted.limits);
    const char* none = measure == pair_measure::max_throughput && found.pairs > 0 ? "inf" : "-";
    sheet.rows.push_back(
        {label, shown(found.mean, none),
         found.least ? "from " + readable(*found.least) + " to " + shown(found.greatest, none)
                     : ""});
    sheet.data["averages"][key] = json::object({{"mean", found.mean},
                                                {"least", found.least},
                                                {"greatest", found.greatest},
                                                {"pairs", found.pairs}});
  } catch (const limit_error&) {
    sheet.rows.push_back({label, unfinished, "see --time-limit"});
    sheet.data["averages"][key] = json();
  }
}

void add_averages(measure_sheet& sheet, const sheet_request& wanted, const file_measures& now) {
  const auto add = [&](pair_measure measure, std::string_view key, const char* label) {
    add_average(sheet, wanted, now, measure, key, label);
  };
  add(pair_measure::hops, "hops", "Mean hops");
  if (wanted.delays)
    add(pair_measure::shortest_delay, "shortest_delay", "Mean shortest delay");
  if (wanted.probabilities && wanted.file.groups.empty())
    add(pair_measure::most_reliable_path, "most_reliable_path", "Mean most reliable path");
  if (wanted.delays || wanted.capacities)
    add(pair_measure::max_throughput, "max_throughput", "Mean maximum throughput");
  add(pair_measure::link_independent_paths, "link_independent_paths",
      "Mean link-independent paths");
  add(pair_measure::node_independent_paths, "node_independent_paths",
      "Mean node-independent paths");
  if (!wanted.probabilities || now.nodes().size() < 2)
    return;
  // The matrix alone takes seconds to fill on a large network.
  constexpr double pairs_a_second = 1e5;
  const auto nodes = static_cast<double>(now.nodes().size());
  const auto& seconds = wanted.limits.time_limit;
  try {
    if (!seconds || nodes * nodes < pairs_a_second * seconds->count())
      return add_probability(sheet, "average_", "Mean reliability",
                             all_pairs(now, wanted.limits).average);
  } catch (const limit_error& cause) {
    return sheet.add("average_reliability", {}, {"Mean reliability", unfinished, cause.what()});
  }
  sheet.add("average_reliability", {}, {"Mean reliability", unfinished, "see --time-limit"});
}

} // namespace sheet_parts

flag_list damage_flags() {
  return under(
      "Delays, capacities and damage",
      {{"--degrade", "FILE", "Events: rows of event,source,target and p, delay or capacity"},
       {"--delay-column", "NAME", "The links' column or attribute with the delay"},
       {"--capacity-column", "NAME", "Likewise the capacity; by default 1 / delay"},
       {"--link-capacity", "C", "Every link has capacity C, whatever the file says"},
       {"--node-capacity", "C", "Likewise every node"}});
}

flag_list without_scalar(flag_list flags) {
  std::erase_if(flags, [](const flag& each) { return each.name == "--scalar"; });
  return flags;
}

std::vector<damage_stage> load_stages(const arguments& args, const io::network& net) {
  io::model_settings settings = model_settings_of(args);
  if (!has_probabilities(args, net))
    settings.link_p = "1";
  std::vector<damage_stage> stages{
      {"", make_measured_network(net, io::make_model<long double>(net, settings),
                                 {args.text("--delay-column").value_or(""),
                                  args.text("--capacity-column").value_or("")})}};
  file_measures& whole = stages.front().net;
  if (const auto capacity = exact<long double>(args, "--link-capacity"))
    whole = whole.with_link_capacities(uniform(*capacity));
  if (const auto capacity = exact<long double>(args, "--node-capacity"))
    whole = whole.with_node_capacities(uniform(*capacity));
  if (const auto path = args.text("--degrade"))
    for (const auto& event : parse_events<long double>(io::read_text(*path), net))
      stages.push_back({event.name, stages.back().net.after(event.changes)});
  return stages;
}

sheet_request request_for(const arguments& args, const io::network& net,
                          const std::vector<damage_stage>& stages) {
  constexpr std::size_t many_links = 500; // beyond this, waiting longer seldom makes it exact
  return {.file = net,
          .probabilities = has_probabilities(args, net),
          .delays = stages.back().net.has_delays(),
          .capacities = stages.back().net.has_capacities(),
          .damaged = stages.size() > 1,
          .limits = limits(args, seconds_for_a_measure),
          .pair_limits =
              limits(args, seconds_for_a_measure * (net.links().size() > many_links ? 1 : 10))};
}

reliability_cells pair_reliabilities(const file_measures& now, const options& allowed,
                                     std::optional<std::size_t> max_hops) {
  const auto found = all_pairs(now, allowed, {.max_hops = max_hops});
  reliability_cells matrix(found.sources.size(), found.sinks.size());
  for (std::size_t row = 0; row < matrix.rows(); ++row)
    for (std::size_t column = 0; column < matrix.columns(); ++column) {
      const pair_value<long double>& pair = found.at(row, column);
      matrix(row, column) = {std::max(0.0L, pair.reliability - pair.uncertainty),
                             std::min(1.0L, pair.reliability + pair.uncertainty)};
    }
  return matrix;
}

measure_sheet take_measures(const sheet_request& wanted, const file_measures& original,
                            const file_measures& now) {
  measure_sheet sheet;
  if (wanted.source && wanted.sink) {
    sheet_parts::add_routes(sheet, wanted, now);
    if (wanted.source != wanted.sink)
      sheet_parts::add_flows(sheet, wanted, now);
    node_question asked = two_terminal(*wanted.source, *wanted.sink);
    asked.max_hops = wanted.max_hops;
    if (wanted.probabilities)
      sheet_parts::add_probability(sheet, "", "Reliability",
                                   reliability(now, asked, wanted.pair_limits));
  } else if (wanted.question) {
    sheet_parts::add_probability(sheet, "", "Reliability",
                                 reliability(now, *wanted.question, wanted.limits));
  }
  sheet_parts::add_whole_network(sheet, wanted, original, now);
  if (wanted.averages)
    sheet_parts::add_averages(sheet, wanted, now);
  return sheet;
}

} // namespace netrel::cli
