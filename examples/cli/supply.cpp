#include "cli.hpp"
#include "scenarios.hpp"
#include "supply_flags.hpp"

#include <netrel/analysis/supply.hpp>
#include <netrel/io/format_range.hpp>
#include <netrel/io/repairs.hpp>
#include <netrel/planning/supply_over.hpp>

#include <algorithm>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace netrel::cli::supply_parts {

flag_list flags() {
  return network_flags() + probability_flags() + supply_question_flags() +
         under("Supply",
               {{"--loss", "X,Y", "Also the chance of losing at least so much demand at once"},
                {"--curve", "", "The same at round losses up to the total demand"},
                {"--importance", "", "Also how much each link, node and shared risk matters"},
                {"--outages", "", "Also outages a year, SAIFI, SAIDI, CAIDI and ASAI"},
                {"--mttr", "HOURS", "The time to repair whatever has none in the file"},
                {"--customers-column", "NAME",
                 "The nodes' column of customers; by default customers, or else 1 for each demand"},
                {"--top", "N", "List the N first nodes and elements; by default 10"}}) +
         listed_scenario_flags() + limit_flags() + estimate_flags();
}

template <Scalar T>
per_element<T> repair_hours(const arguments& args, const io::network& net,
                            const io::model<T>& model) {
  const auto mttr = exact<T>(args, args.has("--mttr") ? "--mttr" : "--repair-hours");
  const per_element<repairable<T>> times =
      io::repair_times(net, probabilities_of(net, model), mttr);
  const auto hours = [](const std::vector<repairable<T>>& list) {
    std::vector<T> each(list.size());
    std::ranges::transform(list, each.begin(), &repairable<T>::mttr);
    return each;
  };
  return {hours(times.links), hours(times.nodes), hours(times.groups)};
}

template <Scalar T>
supply_settings<T> settings_of(const arguments& args, const io::network& net,
                               const io::model<T>& model) {
  supply_settings<T> settings{.curve = args.has("--curve"), .importance = args.has("--importance")};
  for (const std::string& text : args.list("--loss")) {
    try {
      settings.losses.push_back(io::parse_number<T>(text));
    } catch (const input_error&) {
      refuse_value("--loss", text, "an amount of demand");
    }
    if (settings.losses.back() < T(0))
      refuse_value("--loss", text, "zero or more");
  }
  if (args.has("--outages")) {
    settings.repair_hours = repair_hours(args, net, model);
    settings.customers = io::customers_of<T>(net, args.text("--customers-column").value_or(""));
  }
  for (const std::string name : {"--mttr", "--customers-column"})
    if (args.has(name) && !args.has("--outages"))
      throw input_error(name + " needs --outages");
  return settings;
}

/// All that is printed, which the streamed lists of the JSON share.
template <Scalar T>
struct study {
  io::network net;
  std::vector<T> demands;
  supply_analysis<T> found;
};

/// Sets `key`, and unless it is exact its bounds. The midpoint of wide bounds is left out.
template <Scalar T>
void add_chance(json& entry, const std::string& key, const result<T>& chance) {
  const bool is_known = chance.estimate || !io::is_wide(io::likely_unreliability(chance));
  entry[key] = is_known ? number(chance.unreliability) : json();
  if (chance.exact)
    return;
  entry[key + "_lower"] = number(chance.unreliability_lower, rounding::down);
  entry[key + "_upper"] = number(chance.unreliability_upper, rounding::up);
  json& estimated = entry["estimate"];
  if (const auto& sampled = chance.estimate)
    estimated =
        json::object({{key, number(sampled->unreliability)},
                      {"standard_error", number(sampled->standard_error)},
                      {key + "_lower", number(sampled->unreliability_lower, rounding::down)},
                      {key + "_upper", number(sampled->unreliability_upper, rounding::up)},
                      {"confidence", sampled->confidence},
                      {"samples", sampled->samples},
                      {"method", sampled->method}});
}

template <Scalar T>
json with_importance(json entry, const supply_importance<T>& rated) {
  entry["birnbaum"] = number(rated.birnbaum);
  entry["criticality"] = number(rated.criticality);
  if (rated.estimate)
    entry["birnbaum_standard_error"] = rated.estimate->standard_error;
  return entry;
}

template <Scalar T>
json node_json(const study<T>& all, std::size_t v) {
  json entry = json::object(
      {{"id", all.net.id(v)}, {"label", all.net.label(v)}, {"demand", number(all.demands[v])}});
  add_chance(entry, "unreliability", all.found.nodes[v]);
  if (const auto& outages = all.found.outages) {
    entry["outage_frequency"] = number(outages->nodes[v].frequency);
    entry["outage_hours"] = number(outages->nodes[v].hours);
    if (const auto& sampled = outages->nodes[v].estimate)
      entry["outage_frequency_standard_error"] = sampled->standard_error;
  }
  return all.found.importance ? with_importance(std::move(entry), all.found.importance->nodes[v])
                              : entry;
}

template <Scalar T>
void stream_lists(const std::shared_ptr<const study<T>>& all, output& out) {
  out.data["nodes"] =
      json::streamed(all->net.node_count(), [all](std::size_t v) { return node_json(*all, v); });
  if (!all->found.importance)
    return;
  const per_element<supply_importance<T>>* rated = &*all->found.importance;
  out.data["links"] = json::streamed(rated->links.size(), [all, rated](std::size_t l) {
    return with_importance(identify(all->net, all->net.links()[l]), rated->links[l]);
  });
  out.data["groups"] = json::streamed(rated->groups.size(), [all, rated](std::size_t g) {
    return with_importance(json::object({{"group", all->net.groups[g].name}}), rated->groups[g]);
  });
}

/// The digits of a figure that follows from the answer, and has no error of its own.
template <Scalar T>
int derived_digits(const supply_result<T>& found) {
  constexpr int usual = 6;
  const ranged_value<T> range = found.likely_unserved_demand();
  return std::min(usual, io::digits_down_to(static_cast<long double>(range.value),
                                            static_cast<long double>(range.upper - range.lower)));
}

template <Scalar T>
std::string derived_text(const T& value, const std::optional<estimate>& sampled, int digits) {
  return sampled ? io::format_range(
                       ranged_value<double>{sampled->value, sampled->lower, sampled->upper})
                 : readable(value, digits);
}

template <Scalar T>
void print_total(const supply_result<T>& found, double confidence, output& out) {
  const auto& [value, lower, upper] = found.unserved_demand;
  const ranged_value<T> likely = found.likely_unserved_demand();
  const bool is_known = found.estimate || !io::is_wide(likely);
  out.data.merge(json::object(
      {{"exact", found.exact},
       {"stopped", to_string(found.stopped)},
       {"total_demand", number(found.total_demand)},
       {"unserved_demand", is_known ? number(value) : json()},
       {"unserved_demand_lower", number(lower, found.exact ? rounding::nearest : rounding::down)},
       {"unserved_demand_upper", number(upper, found.exact ? rounding::nearest : rounding::up)},
       {"unserved_share", is_known ? number(found.unserved_share()) : json()},
       {"estimate", json()}}));
  std::string kind = found.exact ? "exact" : "certified";
  if (const auto& sampled = found.estimate) {
    kind = "estimated, " + readable(100 * confidence) + "% confidence";
    out.data["estimate"] = json::object({{"unserved_demand", sampled->value},
                                         {"standard_error", sampled->standard_error},
                                         {"unserved_demand_lower", sampled->lower},
                                         {"unserved_demand_upper", sampled->upper},
                                         {"confidence", confidence},
                                         {"samples", sampled->samples}});
  }
  out.field("Unserved demand", io::format_range(likely, 12) + " on average (" + kind + ")");
  if (!io::is_wide(likely))
    out.field("Unserved share",
              readable(T(T(100) * found.unserved_share()), derived_digits(found)) + '%');
  if (found.estimate)
    out.field("Certified bounds",
              readable(lower, 6, rounding::down) + " to " + readable(upper, 6, rounding::up));
  if (!found.exact)
    out.field("Stopped", found.stopped == stop_reason::tolerance ? "precise enough; see --precision"
                                                                 : to_string(found.stopped));
  if constexpr (ExactScalar<T>)
    if (found.exact) {
      out.data["fraction"] = value.str();
      out.field("Fraction", value.str());
    }
}

template <Scalar T>
void print_indices(const supply_outages<T>& outages, int digits, output& out) {
  out.data.merge(json::object({{"customers", number(outages.customers)},
                               {"saifi", number(outages.saifi)},
                               {"saidi", number(outages.saidi)},
                               {"caidi", outages.caidi ? number(*outages.caidi) : json()},
                               {"asai", number(outages.asai)},
                               {"not_supplied", number(outages.not_supplied)}}));
  const auto unavailable = static_cast<long double>(outages.saidi) / hours_a_year;
  out.line();
  out.field("Customers", readable(outages.customers, 12));
  out.field("SAIFI", readable(outages.saifi, digits) + " interruptions a year");
  out.field("SAIDI", readable(outages.saidi, digits) + " hours a year");
  if (outages.caidi)
    out.field("CAIDI", readable(*outages.caidi, digits) + " hours an interruption");
  out.field("ASAI",
            readable(outages.asai, io::digits_down_to(static_cast<long double>(outages.asai),
                                                      unavailable, digits)));
  out.field("Not supplied", readable(outages.not_supplied, digits) + " demand-hours a year");
}

/// The places of the `top` largest keys that are above 0.
template <std::totally_ordered Key>
std::vector<std::size_t> largest(const std::vector<Key>& keys, std::size_t top) {
  std::vector<std::size_t> order(keys.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::erase_if(order, [&](std::size_t i) { return keys[i] == Key(); });
  std::vector<std::size_t> listed(std::min(top, order.size()));
  std::partial_sort_copy(
      order.begin(), order.end(), listed.begin(), listed.end(),
      [&](std::size_t a, std::size_t b) { return keys[a] == keys[b] ? a < b : keys[b] < keys[a]; });
  return listed;
}

template <Scalar T>
void print_nodes(const study<T>& all, std::size_t top, output& out) {
  std::vector<std::pair<T, T>> risks;
  for (const result<T>& node : all.found.nodes)
    risks.emplace_back(T(all.demands[risks.size()] * node.unreliability), node.unreliability);
  std::vector<std::vector<std::string>> rows{{"Node", "Demand", "Chance cut off", "Unserved"}};
  if (all.found.outages)
    rows.front().insert(rows.front().end(), {"Outages a year", "Hours a year"});
  for (const std::size_t v : largest(risks, top)) {
    const ranged_value<T> chance = io::likely_unreliability(all.found.nodes[v]);
    const auto times = [&](const T& by) {
      return io::format_range(
          ranged_value<T>{T(by * chance.value), T(by * chance.lower), T(by * chance.upper)}, 4);
    };
    rows.push_back({all.net.label(v), readable(all.demands[v]), io::format_range(chance),
                    times(all.demands[v])});
    if (const auto& outages = all.found.outages)
      rows.back().insert(rows.back().end(),
                         {derived_text(outages->nodes[v].frequency, outages->nodes[v].estimate,
                                       std::min(4, derived_digits(all.found))),
                          times(T(hours_a_year))});
  }
  if (rows.size() == 1)
    return;
  out.line();
  out.table(rows);
}

template <Scalar T>
void print_losses(const char* key, const std::vector<loss_result<T>>& losses, output& out) {
  if (losses.empty())
    return;
  std::vector<std::vector<std::string>> rows{{"Loss at least", "Chance", "Known"}};
  for (const loss_result<T>& each : losses) {
    add_chance<T>(
        out.data[key].push_back(json::object({{"loss", number(each.loss)}, {"exact", each.exact}})),
        "probability", each);
    const char* how = each.estimate ? "by estimate" : "by bounds";
    rows.push_back({readable(each.loss, 12), io::format_range(io::likely_unreliability<T>(each)),
                    each.exact ? "exactly" : how});
  }
  out.line();
  out.table(rows);
}

template <Scalar T>
void print_elements(const io::network& net, const per_element<supply_importance<T>>& rated,
                    int digits, std::size_t top, output& out) {
  std::vector<std::pair<T, T>> keys;
  for (const auto* list : {&rated.links, &rated.nodes, &rated.groups})
    for (const supply_importance<T>& each : *list)
      keys.emplace_back(each.criticality, each.birnbaum);
  std::vector<std::vector<std::string>> rows{{"Element", "Birnbaum", "Share of the loss"}};
  const auto add = [&](const std::string& name, const supply_importance<T>& each) {
    rows.push_back(
        {name, derived_text(each.birnbaum, each.estimate, digits),
         readable(T(T(100) * each.criticality), each.estimate ? 2 : std::min(digits, 3)) + '%'});
  };
  const std::size_t first_node = rated.links.size();
  const std::size_t first_group = first_node + rated.nodes.size();
  for (const std::size_t e : largest(keys, top))
    if (e < first_node)
      add(net.label(net.links()[e]), rated.links[e]);
    else if (e < first_group)
      add("node " + net.label(e - first_node), rated.nodes[e - first_node]);
    else
      add("group " + net.groups[e - first_group].name, rated.groups[e - first_group]);
  out.line();
  out.table(rows);
}

template <Scalar T>
void print_study(const study<T>& all, const arguments& args, output& out) {
  const supply_analysis<T>& found = all.found;
  const std::size_t top = args.count("--top").value_or(10);
  const int digits = derived_digits(found);
  if (found.outages)
    print_indices(*found.outages, digits, out);
  print_nodes(all, top, out);
  print_losses("losses", found.losses, out);
  print_losses("curve", found.curve, out);
  if (found.importance)
    print_elements(all.net, *found.importance, digits, top, out);
  out.line();
  std::vector<std::string> notes;
  if (args.has("--importance") && !found.importance)
    notes.emplace_back(
        "Importance is left out: it did not fit the limits, or losses are too rare to sample.");
  if (args.has("--outages") && !found.outages)
    notes.emplace_back(
        "The outages are left out: they did not fit the limits, or are too rare to sample.");
  if (!found.exact && (found.importance || found.outages))
    notes.emplace_back("Importances and outages are estimates, and not certified.");
  notes.emplace_back("This counts connectivity alone, so the physical loss is at least as large.");
  out.data["notes"] = notes;
  for (const std::string& note : notes)
    out.line(note);
}

template <Scalar T>
void run_over_scenarios(const arguments& args, const io::network& net,
                        const supply_question<std::size_t, T>& asked, const io::model<T>& model,
                        output& out) {
  if (args.has("--outages"))
    throw input_error("--outages does not apply to --scenarios");
  const supply_settings<T> settings = settings_of(args, net, model);
  const std::vector<double> levels = load_percentiles(args);
  io::scenario_table<T> table = load_scenarios<T>(args, net);
  const options goals = limits_for(args, table.names);
  scenarios_supply<T> found = supply_over(net, asked, model, table.scenarios, goals, settings);
  const auto all = std::make_shared<const study<T>>(study<T>{net, asked.demands, found});
  output answer;
  output details;
  print_total<T>(found, goals.confidence, answer);
  print_study(*all, args, details);
  stream_lists(all, details);
  out.field("Question",
            io::supply_in_words(asked.sources, [&](std::size_t v) { return net.label(v); }));
  out.field("Total demand", readable(found.total_demand, 12));
  out.data["total_demand"] = number(found.total_demand);
  print_weighted<T>(out, found, unserved_demand_name(), answer, details);
  print_scenarios<T>(out, std::move(found), std::move(table.names), levels, unserved_demand_name());
}

void run(const arguments& args, output& out) {
  if (args.has("--percentiles") && !args.has("--scenarios"))
    throw input_error("--percentiles needs --scenarios");
  const io::network net = load_network(args);
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    const supply_question<std::size_t, T> asked = load_supply_question<T>(args, net);
    const io::model<T> model = load_model<T>(args, net);
    if (args.has("--scenarios"))
      return run_over_scenarios(args, net, asked, model, out);
    const supply_settings<T> settings = settings_of(args, net, model);
    const double numbers = 10 * static_cast<double>(net.node_count() + net.links().size());
    const options goals = leaving_time_to_print(limits(args), args.has("--json") ? numbers : 0);
    const auto all = std::make_shared<const study<T>>(
        study<T>{net, asked.demands, supply(net, asked, model, goals, settings)});
    const io::column* demands = load_demand_column(args, net);
    out.field("Question",
              io::supply_in_words(asked.sources, [&](std::size_t v) { return net.label(v); }));
    out.field("Total demand",
              readable(all->found.total_demand, 12) + (demands == nullptr ? " (1 a node)" : ""));
    print_total(all->found, goals.confidence, out);
    print_study(*all, args, out);
    stream_lists(all, out);
  });
}

const registration supply_verb(verb{
    .name = "supply",
    .summary = "Who is cut off from every source, how much demand, and how often",
    .flags = flags,
    .run = run,
    .details = "A node is served if it is up and a working source reaches it. With U the demand\n"
               "that is unserved on average:\n"
               "  Birnbaum           U with the element down, less U with it up\n"
               "  Share of the loss  the part of U that would go if the element never failed\n"
               "Examples:\n"
               "  netrel supply water.inp --link-p 0.99\n"
               "  netrel supply grid.csv --nodes buses.csv --loss 100,500 --importance --outages"});

} // namespace netrel::cli::supply_parts
