#include "cli.hpp"

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/sample_pairs.hpp>
#include <netrel/io/format_range.hpp>

#include <memory>
#include <string>
#include <vector>

namespace netrel::cli {
namespace {

flag_list pairs_flags() {
  return network_flags() + probability_flags() + limit_flags() + estimate_flags() +
         under("Pairs",
               {{"--from", "A,B", "Only the pairs that start at these nodes"},
                {"--max-hops", "H", "Count only paths of at most H links"},
                {"--worst", "N", "List the N least reliable pairs; by default 10"},
                {"--matrix", "", "Print the matrix; the JSON always has it"},
                {"--samples", "N", "Estimate the average from about N pairs, by hop distance"}});
}

void print_sampled_pairs(const sampled_average& found, double confidence, output& out) {
  out.data.merge(json::object({{"exact", false},
                               {"sampled", true},
                               {"average", found.reliability.value},
                               {"average_unreliability", found.unreliability.value},
                               {"lower", found.reliability.lower},
                               {"upper", found.reliability.upper},
                               {"standard_error", found.reliability.standard_error},
                               {"samples", found.reliability.samples}}));
  const double margin = (found.unreliability.upper - found.unreliability.lower) / 2;
  out.field("Average",
            io::format_estimate(found.reliability.value, margin) + " (sampled, not certified)");
  out.field("Unreliability", io::format_estimate(found.unreliability.value, margin));
  out.field(readable(100 * confidence) + "% interval",
            readable(found.reliability.lower, 9, rounding::down) + " to " +
                readable(found.reliability.upper, 9, rounding::up));
  out.field("Pairs solved", std::to_string(found.reliability.samples));
}

/// One side of a pair, to the digits that its margin leaves.
template <Scalar T>
std::string pair_text(const T& chance, const T& margin, int digits = 6) {
  return io::format_range(ranged_value<T>{chance, std::max(T(0), T(chance - margin)),
                                          std::min(T(1), T(chance + margin))},
                          digits);
}

template <Scalar T>
void stream_pair_matrices(const io::network& net, pairs_result<io::network, T> owned, output& out) {
  const auto found = std::make_shared<const pairs_result<io::network, T>>(std::move(owned));
  for (const std::size_t sink : found->sinks)
    out.data["nodes"].push_back(net.id(sink));
  for (const std::size_t source : found->sources)
    out.data["sources"].push_back(net.id(source));
  const auto matrix = [&](T pair_value<T>::*figure) {
    return json::streamed(found->sources.size(), [found, figure](std::size_t row) {
      return json::streamed(found->sinks.size(), [found, figure, row](std::size_t column) {
        return number(found->at(row, column).*figure);
      });
    });
  };
  out.data["matrix"] = matrix(&pair_value<T>::reliability);
  out.data["unreliability_matrix"] = matrix(&pair_value<T>::unreliability);
  if (found->average.exact)
    return;
  out.data["uncertainty_matrix"] = matrix(&pair_value<T>::uncertainty);
  out.data["margin_matrix"] = matrix(&pair_value<T>::margin);
}

template <Scalar T>
void print_pair_matrix(const io::network& net, const pairs_result<io::network, T>& found,
                       output& out) {
  std::vector<std::vector<std::string>> rows{{"From"}};
  for (const std::size_t sink : found.sinks)
    rows.front().push_back(net.label(sink));
  for (std::size_t row = 0; row < found.sources.size(); ++row) {
    rows.push_back({net.label(found.sources[row])});
    for (std::size_t column = 0; column < found.sinks.size(); ++column)
      rows.back().push_back(
          pair_text(found.at(row, column).reliability, found.at(row, column).margin));
  }
  out.line();
  out.table(rows);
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
  const ranged_value<T> fails = io::likely_unreliability(mean);
  std::string kind = mean.exact ? " (exact)" : "";
  if (mean.estimate)
    kind = " (estimated, " + readable(100 * mean.estimate->confidence) + "% confidence)";
  out.field("Average", pair_text(mean.reliability, io::margin_of(mean), 12) + kind);
  out.field("Unreliability", io::format_range(fails));
  if (!mean.exact) {
    output whole;
    print_result(whole, mean);
    out.data["stopped"] = whole.data["stopped"];
    out.data["estimate"] = whole.data["estimate"];
    out.field("Certified bounds", readable(mean.lower, 12, rounding::down) + " to " +
                                      readable(mean.upper, 12, rounding::up));
    out.field("Stopped", mean.stopped == stop_reason::tolerance ? "precise enough; see --precision"
                                                                : to_string(mean.stopped));
  }
  std::vector<std::vector<std::string>> rows{{"From", "To", "Reliability", "Unreliability"}};
  for (const ranked_pair<io::network, T>& pair : found.worst) {
    json& entry =
        out.data["worst"].push_back(json::object({{"source", net.id(pair.source)},
                                                  {"target", net.id(pair.sink)},
                                                  {"reliability", number(pair.reliability)},
                                                  {"unreliability", number(pair.unreliability)}}));
    if (!mean.exact)
      entry["margin"] = number(pair.margin, rounding::up);
    rows.push_back({net.label(pair.source), net.label(pair.sink),
                    pair_text(pair.reliability, pair.margin, 9),
                    pair_text(pair.unreliability, pair.margin)});
  }
  out.line();
  out.table(rows);
}

void run_pairs(const arguments& args, output& out) {
  const auto samples = args.count("--samples");
  for (const std::string name : {"--from", "--worst", "--matrix"})
    if (samples && args.has(name))
      throw input_error(name + " does not apply with --samples");
  const io::network net = load_network(args);
  const pair_settings<std::size_t> settings{load_nodes(args, "--from", net),
                                            args.count("--max-hops"),
                                            args.count("--worst").value_or(10)};
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    const io::model<T> model = load_model<T>(args, net);
    const options goals = limits(args);
    if (samples)
      return print_sampled_pairs(
          sample_pairs(net, model, goals,
                       {*samples, goals.seed, goals.confidence, settings.max_hops}),
          goals.confidence, out);
    const std::size_t rows = settings.sources.empty() ? net.node_count() : settings.sources.size();
    const bool prints_all = args.has("--json") || args.has("--matrix");
    const double numbers = prints_all ? 4 * static_cast<double>(rows * net.node_count()) : 0;
    pairs_result<io::network, T> found =
        all_pairs(net, model, leaving_time_to_print(goals, numbers), settings);
    print_pairs(net, found, out);
    if (args.has("--json"))
      stream_pair_matrices(net, std::move(found), out);
    else if (args.has("--matrix"))
      print_pair_matrix(net, found, out);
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
