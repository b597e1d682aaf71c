#include "measures.hpp"

#include <netrel/io/understanding.hpp>
#include <netrel/measures/files.hpp>
#include <netrel/measures/sheet.hpp>

#include <array>

namespace netrel::cli {
namespace sheet_parts {

json path_json(const io::network& file, const element_set<io::network>& path) {
  json nodes = json::array();
  for (const std::size_t v : path.nodes)
    nodes.push_back(file.id(v));
  return nodes;
}

template <std::copyable Value>
void add_route(json& data, const io::network& file, std::string_view key,
               const std::optional<route<io::network, Value>>& found, json value) {
  data[key] = std::move(value);
  data["paths"][key] = found ? path_json(file, *found) : json();
}

void add_cut(json& data, const io::network& file, std::string_view key,
             const element_set<io::network>& found) {
  json cut = json::object({{"links", json::array()}, {"nodes", json::array()}});
  for (const io::link& l : found.links)
    cut["links"].push_back(identify(file, l));
  for (const std::size_t v : found.nodes)
    cut["nodes"].push_back(identify(file, v));
  data["cuts"][key] = std::move(cut);
}

void add_independent(json& data, const io::network& file, std::string_view key,
                     const independent_paths<io::network>& found) {
  json paths = json::array();
  for (const element_set<io::network>& path : found.paths)
    paths.push_back(path_json(file, path));
  data["paths"][key] = std::move(paths);
  add_cut(data, file, key, found.cut);
  data[key] = found.paths.size();
}

void add_pair(json& data, const io::network& file,
              const pair_sheet<io::network, long double>& pair) {
  data["reachable"] = pair.reachable;
  add_route(data, file, "hops", pair.hops, pair.hops ? json(pair.hops->value) : json());
  if (const auto& quickest = pair.shortest_delay)
    add_route(data, file, "shortest_delay", *quickest,
              *quickest ? json((*quickest)->value) : json());
  if (pair.delay_seconds)
    data["shortest_delay_seconds"] = *pair.delay_seconds;
  if (const auto& safest = pair.most_reliable_path)
    add_route(data, file, "most_reliable_path", *safest, *safest ? (*safest)->value.p : 0);
  if (pair.max_throughput) {
    add_cut(data, file, "max_throughput", pair.max_throughput->cut);
    data["max_throughput"] = pair.max_throughput->value;
  }
  if (pair.bits_per_second)
    data["max_throughput_bits_per_second"] = *pair.bits_per_second;
  if (pair.link_independent)
    add_independent(data, file, "link_independent_paths", *pair.link_independent);
  if (pair.node_independent)
    add_independent(data, file, "node_independent_paths", *pair.node_independent);
}

/// Gives the keys of `netrel reliability`, each with `prefix` before it.
void add_probability(json& data, const std::string& prefix,
                     const std::optional<result<long double>>& found) {
  data[prefix + "reliability"] = found ? json(found->reliability) : json();
  if (!found)
    return;
  const rounding down = found->exact ? rounding::nearest : rounding::down;
  const rounding up = found->exact ? rounding::nearest : rounding::up;
  data[prefix + "unreliability"] = found->unreliability;
  data[prefix + "exact"] = found->exact;
  data[prefix + "lower"] = number(found->lower, down);
  data[prefix + "upper"] = number(found->upper, up);
  data[prefix + "unreliability_lower"] = number(found->unreliability_lower, down);
  data[prefix + "unreliability_upper"] = number(found->unreliability_upper, up);
  data[prefix + "estimate"] = found->estimate ? estimate_json(*found->estimate) : json();
}

void add_average(json& data, pair_measure measure,
                 const attempted<pair_statistics<long double>>& tried, double confidence) {
  constexpr std::array keys{"shortest_delay",         "hops",
                            "most_reliable_path",     "max_throughput",
                            "link_independent_paths", "node_independent_paths"};
  const char* key = keys.at(static_cast<std::size_t>(measure));
  if (const auto& sampled = tried.sampled_mean)
    data["estimated_averages"][key] = json::object({{"mean", sampled->value},
                                                    {"standard_error", sampled->standard_error},
                                                    {"lower", sampled->lower},
                                                    {"upper", sampled->upper},
                                                    {"confidence", confidence},
                                                    {"samples", sampled->samples}});
  json& entry = data["averages"][key];
  if (const auto& found = tried.value)
    entry = json::object({{"mean", found->mean},
                          {"least", found->least},
                          {"greatest", found->greatest},
                          {"pairs", found->pairs}});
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
  if (const auto path = args.text("--degrade")) {
    const io::text_file changes = io::read_text(*path);
    for (const auto& event : parse_events<long double>(changes, net))
      stages.push_back({event.name, stages.back().net.after(event.changes)});
    tell(args, io::side_table_warnings(net, changes));
  }
  return stages;
}

std::vector<file_sheet> take_measures(const std::vector<damage_stage>& stages,
                                      const options& allowed, const file_sheet_settings& settings) {
  std::vector<file_measures> networks;
  networks.reserve(stages.size());
  for (const damage_stage& stage : stages)
    networks.push_back(stage.net);
  return measure_sheets(networks, allowed, settings);
}

json sheet_json(const file_sheet& sheet, const io::network& file) {
  json data = json::object();
  if (sheet.pair)
    sheet_parts::add_pair(data, file, *sheet.pair);
  if (sheet.reliability)
    sheet_parts::add_probability(data, "", sheet.reliability);
  data["surviving_nodes"] = sheet.communication.surviving_nodes;
  data["largest_section"] = sheet.communication.largest_section;
  data["communicating_pairs"] = sheet.communication.pairs;
  if (sheet.connected)
    sheet_parts::add_probability(data, "connected_", sheet.connected->value);
  data["connectivity"] = sheet.damage.connectivity;
  data["reliable_throughput"] = sheet.damage.reliable_throughput;
  data["network_reliability"] = sheet.damage.effectiveness_index;
  for (const auto& [measure, found] : sheet.averages)
    sheet_parts::add_average(data, measure, found, sheet.confidence);
  if (sheet.average_reliability)
    sheet_parts::add_probability(data, "average_", sheet.average_reliability->value);
  return data;
}

} // namespace netrel::cli
