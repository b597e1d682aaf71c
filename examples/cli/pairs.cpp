#include "cli.hpp"

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/sample_pairs.hpp>

#include <string>
#include <vector>

namespace netrel::cli {
namespace {

constexpr double pairs_seconds = 30;

flag_list pairs_flags() {
  return network_flags() + probability_flags() + limit_flags(pairs_seconds) +
         under("Pairs",
               {{"--from", "A,B", "Only the pairs that start at these nodes"},
                {"--max-hops", "H", "Count only paths of at most H links"},
                {"--worst", "N", "List the N least reliable pairs; by default 10"},
                {"--matrix", "", "Print the matrix; the JSON always has it"},
                {"--samples", "N", "Estimate the average from about N pairs, by hop distance"},
                {"--seed", "N", "Of that sample; by default 1"}});
}

void print_sampled_pairs(const sampled_average& found, output& out) {
  out.data.merge(json::object({{"exact", false},
                               {"sampled", true},
                               {"average", found.reliability.value},
                               {"average_unreliability", found.unreliability.value},
                               {"lower", found.reliability.lower},
                               {"upper", found.reliability.upper},
                               {"standard_error", found.reliability.standard_error},
                               {"samples", found.reliability.samples}}));
  out.field("Average", readable(found.reliability.value, 9) + " (sampled, not certified)");
  out.field("Unreliability", readable(found.unreliability.value));
  out.field("95% interval", readable(found.reliability.lower, 9, rounding::down) + " to " +
                                readable(found.reliability.upper, 9, rounding::up));
  out.field("Pairs solved", std::to_string(found.reliability.samples));
}

template <Scalar T>
void print_pair_matrix(const io::network& net, const pairs_result<io::network, T>& found,
                       bool as_table, output& out) {
  std::vector<std::vector<std::string>> rows{{"From"}};
  for (const std::size_t sink : found.sinks) {
    out.data["nodes"].push_back(net.id(sink));
    rows.front().push_back(net.label(sink));
  }
  const auto add_row = [&](const char* key, std::size_t row, T pair_value<T>::*figure) {
    json& list = out.data[key].push_back(json::array());
    for (std::size_t column = 0; column < found.sinks.size(); ++column)
      list.push_back(number(found.at(row, column).*figure));
  };
  for (std::size_t row = 0; row < found.sources.size(); ++row) {
    out.data["sources"].push_back(net.id(found.sources[row]));
    add_row("matrix", row, &pair_value<T>::reliability);
    add_row("unreliability_matrix", row, &pair_value<T>::unreliability);
    if (!found.average.exact)
      add_row("uncertainty_matrix", row, &pair_value<T>::uncertainty);
    rows.push_back({net.label(found.sources[row])});
    for (std::size_t column = 0; as_table && column < found.sinks.size(); ++column)
      rows.back().push_back(readable(found.at(row, column).reliability));
  }
  if (as_table) {
    out.line();
    out.table(rows);
  }
}

template <Scalar T>
void print_pairs(const io::network& net, const pairs_result<io::network, T>& found, output& out) {
  const result<T>& mean = found.average;
  out.data.merge(
      json::object({{"exact", mean.exact},
                    {"average", number(mean.reliability)},
                    {"average_unreliability", number(mean.unreliability)},
                    {"lower", number(mean.lower, mean.exact ? rounding::nearest : rounding::down)},
                    {"upper", number(mean.upper, mean.exact ? rounding::nearest : rounding::up)},
                    {"worst", json::array()}}));
  out.field("Average", readable(mean.reliability, 12) + (mean.exact ? " (exact)" : ""));
  out.field("Unreliability", readable(mean.unreliability));
  if (!mean.exact)
    out.field("Certified bounds", readable(mean.lower, 12, rounding::down) + " to " +
                                      readable(mean.upper, 12, rounding::up));
  std::vector<std::vector<std::string>> rows{
      {"From", "To", "Reliability", "Unreliability", "Within"}};
  for (const ranked_pair<io::network, T>& pair : found.worst) {
    out.data["worst"].push_back(json::object({{"source", net.id(pair.source)},
                                              {"target", net.id(pair.sink)},
                                              {"reliability", number(pair.reliability)},
                                              {"unreliability", number(pair.unreliability)}}));
    rows.push_back({net.label(pair.source), net.label(pair.sink), readable(pair.reliability, 9),
                    readable(pair.unreliability), readable(pair.uncertainty, 2, rounding::up)});
  }
  for (std::vector<std::string>& row : rows)
    row.resize(mean.exact ? 4 : 5);
  out.line();
  out.table(rows);
}

void run_pairs(const arguments& args, output& out) {
  const auto samples = args.count("--samples");
  for (const std::string name : {"--from", "--worst", "--matrix"})
    if (samples && args.has(name))
      throw input_error(name + " does not apply with --samples");
  if (!samples && args.has("--seed"))
    throw input_error("--seed needs --samples");
  const io::network net = load_network(args);
  const pair_settings<std::size_t> settings{load_nodes(args, "--from", net),
                                            args.count("--max-hops"),
                                            args.count("--worst").value_or(10)};
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    const io::model<T> model = load_model<T>(args, net);
    const options goals = limits(args, pairs_seconds);
    if (samples)
      return print_sampled_pairs(sample_pairs(net, model, goals,
                                              {.samples = *samples,
                                               .seed = args.count("--seed").value_or(1),
                                               .max_hops = settings.max_hops}),
                                 out);
    const pairs_result<io::network, T> found = all_pairs(net, model, goals, settings);
    print_pairs(net, found, out);
    if (args.has("--json") || args.has("--matrix"))
      print_pair_matrix(net, found, args.has("--matrix"), out);
  });
}

const registration pairs_verb(verb{
    .name = "pairs",
    .summary = "The reliability between every two nodes, its average, and the worst pairs",
    .flags = pairs_flags,
    .run = run_pairs,
    .details = "Examples:\n"
               "  netrel pairs backbone.gml --link-p 0.99 --worst 5\n"
               "  netrel pairs backbone.gml --link-p 0.99 --from Paris --matrix"});

} // namespace
} // namespace netrel::cli
