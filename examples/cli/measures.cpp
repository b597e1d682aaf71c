#include "measures.hpp"

#include <tuple>

namespace netrel::cli {
namespace {

flag_list measures_flags() {
  return network_flags() + without_scalar(probability_flags()) +
         under("Measures",
               {{"--from", "S", "With --to: the measures between two nodes"},
                {"--to", "T", "The other node"},
                {"--max-hops", "H", "For reachability and reliability, paths of at most H links"},
                {"--averages", "", "Average over all pairs too, as is done if no node is named"},
                {"--bit-rate", "BPS", "The bit rate that a delay of 1 stands for"},
                {"--message-bits", "N", "With it, show the delay of such a message in seconds"}}) +
         damage_flags() + survival_flags() + matrix_flags() + limit_flags(seconds_for_a_measure);
}

std::optional<std::size_t> load_end(const arguments& args, std::string_view name,
                                    const io::network& net) {
  const std::vector<std::size_t> nodes = load_nodes(args, name, net);
  if (nodes.size() > 1)
    refuse_value(name, args.required(name), "one node");
  return nodes.empty() ? std::nullopt : std::optional(nodes.front());
}

void add_measure_choices(sheet_request& wanted, const arguments& args) {
  wanted.source = load_end(args, "--from", wanted.file);
  wanted.sink = load_end(args, "--to", wanted.file);
  if (!wanted.source && !wanted.sink && wanted.file.terminals)
    std::tie(wanted.source, wanted.sink) = *wanted.file.terminals;
  if (wanted.sink ? !wanted.source : wanted.source && !args.has("--within"))
    throw input_error("give both --from and --to, or neither");
  wanted.max_hops = args.count("--max-hops");
  wanted.averages = args.has("--averages") || !wanted.source;
  wanted.message_bits = exact<long double>(args, "--message-bits");
  if (const auto rate = exact<long double>(args, "--bit-rate"))
    wanted.bit_rate.emplace(*rate);
  if (wanted.message_bits && !wanted.bit_rate)
    throw input_error("--message-bits needs --bit-rate");
  if (!wanted.sink && (wanted.max_hops || wanted.bit_rate))
    throw input_error("--max-hops and --bit-rate need --from and --to");
}

/// One column for each sheet, and the last sheet's details.
void print_sheets(output& out, std::vector<std::string> header,
                  const std::vector<const measure_sheet*>& sheets) {
  std::vector<std::vector<std::string>> table{std::move(header)};
  for (std::size_t i = 0; i < sheets.back()->rows.size(); ++i) {
    std::vector<std::string>& row = table.emplace_back(1, sheets.back()->rows[i].label);
    for (const measure_sheet* sheet : sheets)
      row.push_back(sheet->rows[i].value);
    row.push_back(sheets.back()->rows[i].detail);
  }
  out.table(table);
}

void run_measure_sheets(const arguments& args, output& out, const io::network& net,
                        const std::vector<damage_stage>& stages) {
  sheet_request wanted = request_for(args, net, stages);
  add_measure_choices(wanted, args);
  std::vector<measure_sheet> sheets;
  for (const damage_stage& stage : stages) {
    measure_sheet survival; // first, so that a fault in its flags is told at once
    add_survival(survival, args, wanted, stage.net);
    measure_sheet& sheet =
        sheets.emplace_back(take_measures(wanted, stages.front().net, stage.net));
    sheet.data.merge(survival.data);
    sheet.rows.insert(sheet.rows.end(), survival.rows.begin(), survival.rows.end());
  }

  if (wanted.sink)
    out.line("From " + net.label(*wanted.source) + " to " + net.label(*wanted.sink));
  out.data = sheets.front().data;
  print_sheets(out, {"Measure", "Value"}, {sheets.data()});
  for (std::size_t i = 1; i < stages.size(); ++i) {
    out.data["events"].push_back(json::object({{"event", stages[i].event}})).merge(sheets[i].data);
    out.line();
    print_sheets(out, {"Event " + stages[i].event, "Before", "After"},
                 {&sheets[i - 1], &sheets[i]});
  }
}

void run_measure_matrices(const arguments& args, output& out, const io::network& net,
                          const std::vector<damage_stage>& stages) {
  for (const flag& other : survival_flags() + flag_list{{"--from", "", ""}, {"--to", "", ""}})
    if (args.has(other.key()))
      throw input_error("--matrix cannot go with " + other.key());
  out.data["nodes"] = json::array();
  out.data["links"] = json::array();
  for (std::size_t v = 0; v < net.node_count(); ++v)
    out.data["nodes"].push_back(identify(net, v));
  for (const io::link& l : net.links())
    out.data["links"].push_back(identify(net, l));
  out.data["matrices"] = print_matrices(out, args, net, stages.front().net);
  for (std::size_t i = 1; i < stages.size(); ++i) {
    out.line();
    out.line("After event " + stages[i].event);
    json& event = out.data["events"].push_back(json::object({{"event", stages[i].event}}));
    event["matrices"] = print_matrices(out, args, net, stages[i].net);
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
        "The time limit holds for each costly measure by itself. By default the reliability\n"
        "of the pair gets 20 s on up to 500 links, and matrices and criteria have no limit.\n"
        "\n"
        "Examples:\n"
        "  netrel measures links.csv --from A --to B --degrade changes.csv\n"
        "  netrel measures backbone.gml --delay-column dist --matrix delay-routes"});

} // namespace
} // namespace netrel::cli
