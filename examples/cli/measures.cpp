#include "measures.hpp"

#include <chrono>
#include <tuple>

namespace netrel::cli {
namespace {

constexpr double measures_seconds = 60;

flag_list measures_flags() {
  return network_flags() + without_scalar(probability_flags()) +
         under("Measures",
               {{"--from", "S", "With --to: the measures between two nodes"},
                {"--to", "T", "The other node"},
                {"--max-hops", "H", "For reachability and reliability, paths of at most H links"},
                {"--averages", "", "Average over all pairs too, as is done if no node is named"},
                {"--bit-rate", "BPS", "The bit rate that a delay of 1 stands for"},
                {"--message-bits", "N", "With it, show the delay of such a message in seconds"}}) +
         damage_flags() + survival_flags() + matrix_flags() + limit_flags(measures_seconds) +
         estimate_flags();
}

std::optional<std::size_t> load_end(const arguments& args, std::string_view name,
                                    const io::network& net) {
  const std::vector<std::size_t> nodes = load_nodes(args, name, net);
  if (nodes.size() > 1)
    refuse_value(name, args.required(name), "one node");
  return nodes.empty() ? std::nullopt : std::optional(nodes.front());
}

file_sheet_settings load_sheet_settings(const arguments& args, const io::network& net,
                                        const file_measures& last) {
  std::optional<std::size_t> source = load_end(args, "--from", net);
  std::optional<std::size_t> sink = load_end(args, "--to", net);
  if (!source && !sink && net.terminals)
    std::tie(source, sink) = *net.terminals;
  if (sink ? !source : source && !args.has("--within"))
    throw input_error("give both --from and --to, or neither");
  file_sheet_settings wanted{.probabilities = has_probabilities(args, net),
                             .averages = args.has("--averages") || !source,
                             .message_bits = exact<long double>(args, "--message-bits")};
  if (const auto rate = exact<long double>(args, "--bit-rate"))
    wanted.bit_rate.emplace(*rate);
  if (wanted.message_bits && !wanted.bit_rate)
    throw input_error("--message-bits needs --bit-rate");
  if (source && sink)
    wanted.asked.emplace(two_terminal(*source, *sink)).max_hops = args.count("--max-hops");
  else if (args.has("--max-hops") || wanted.bit_rate)
    throw input_error("--max-hops and --bit-rate need --from and --to");
  wanted.criteria = load_criteria(args, net, last, {.sender = source, .recipient = sink});
  if (!args.has("--time-limit")) {
    using namespace std::chrono_literals;
    constexpr std::size_t many_links = 500; // beyond this, waiting longer seldom makes it exact
    wanted.time_for_measure = 2s;
    wanted.time_for_question = net.links().size() > many_links ? 2s : 20s;
  }
  return wanted;
}

using sheet_table = std::vector<sheet_row>;

/// One column for each sheet, and the last sheet's details.
void print_sheets(output& out, std::vector<std::string> header,
                  const std::vector<const sheet_table*>& sheets) {
  std::vector<std::vector<std::string>> table{std::move(header)};
  const sheet_table& last = *sheets.back();
  for (std::size_t i = 0; i < last.size(); ++i) {
    std::vector<std::string>& row = table.emplace_back(1, last[i].label);
    for (const sheet_table* sheet : sheets)
      row.push_back((*sheet)[i].value);
    row.push_back(last[i].detail);
  }
  out.table(table);
}

void run_measure_sheets(const arguments& args, output& out, const io::network& net,
                        const std::vector<damage_stage>& stages) {
  const file_sheet_settings wanted = load_sheet_settings(args, net, stages.back().net);
  const std::vector<file_sheet> sheets =
      take_measures(stages, limits(args, measures_seconds), wanted);
  if (wanted.asked)
    out.line("From " + net.label(wanted.asked->sources.front()) + " to " +
             net.label(wanted.asked->targets.front()));
  sheet_table before;
  for (std::size_t i = 0; i < stages.size(); ++i) {
    json data = sheet_json(sheets[i], net);
    sheet_table rows = sheet_rows(sheets[i], net);
    print_survival(sheets[i], wanted.criteria, data, rows);
    if (i == 0) {
      out.data = std::move(data);
      print_sheets(out, {"Measure", "Value"}, {&rows});
    } else {
      out.data["events"].push_back(json::object({{"event", stages[i].event}})).merge(data);
      out.line();
      print_sheets(out, {"Event " + stages[i].event, "Before", "After"}, {&before, &rows});
    }
    before = std::move(rows);
  }
}

void run_measure_matrices(const arguments& args, output& out, const io::network& net,
                          const std::vector<damage_stage>& stages) {
  for (const flag& other : survival_flags() + flag_list{{"--from", "", ""}, {"--to", "", ""}})
    if (args.has(other.key()))
      throw input_error("--matrix cannot go with " + other.key());
  allowance allowed(limits(args, measures_seconds));
  out.data["nodes"] = json::array();
  out.data["links"] = json::array();
  for (std::size_t v = 0; v < net.node_count(); ++v)
    out.data["nodes"].push_back(identify(net, v));
  for (const io::link& l : net.links())
    out.data["links"].push_back(identify(net, l));
  out.data["matrices"] = print_matrices(out, args, net, stages.front().net, allowed);
  for (std::size_t i = 1; i < stages.size(); ++i) {
    out.line();
    out.line("After event " + stages[i].event);
    json& event = out.data["events"].push_back(json::object({{"event", stages[i].event}}));
    event["matrices"] = print_matrices(out, args, net, stages[i].net, allowed);
  }
}

void run_measures(const arguments& args, output& out) {
  const io::network net = load_network(args);
  const std::vector<damage_stage> stages = load_stages(args, net);
  if (args.has("--matrix"))
    run_measure_matrices(args, out, net, stages);
  else
    run_measure_sheets(args, out, net, stages);
}

const registration measures_verb(verb{
    .name = "measures",
    .summary = "Delay, throughput, independent paths and survivability, before and after damage",
    .flags = measures_flags,
    .run = run_measures,
    .details =
        "The time limit holds for all the measures together. Unless it is given, each costly\n"
        "measure gets at most 2 s of it, and the pair's reliability 20 s on up to 500 links.\n"
        "A figure that is not exact by then is estimated, and marked +/-.\n"
        "\n"
        "Examples:\n"
        "  netrel measures links.csv --from A --to B --degrade changes.csv\n"
        "  netrel measures backbone.gml --delay-column dist --matrix delay-routes"});

} // namespace
} // namespace netrel::cli
