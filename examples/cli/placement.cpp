#include "cli.hpp"
#include "sampling_flags.hpp"

#include <netrel/analysis/placement.hpp>

#include <algorithm>
#include <numeric>

namespace netrel::cli {
namespace {

flag_list placement_flags() {
  return network_flags() + probability_flags() +
         under(
             "Placement",
             flag_list{
                 {"-k,--size", "K", "The number of terminals"},
                 {"--method", "NAME", "auto (exact if that is quick), exact or sampling"},
                 {"--top", "N",
                  "List only the N best and the N worst sets; by default 5, and all with --json"}} +
                 sample_count_flags()) +
         limit_flags();
}

placement_settings placement_settings_of(const arguments& args) {
  const sampling_settings sampling = sampling_settings_of(args);
  placement_settings settings{
      .samples = sampling.samples, .seed = sampling.seed, .confidence = sampling.confidence};
  const std::string name = args.choice("--method", {"auto", "exact", "sampling"});
  if (name != "auto")
    settings.method = name == "exact" ? placement_method::exact : placement_method::sampling;
  return settings;
}

template <Scalar T>
json terminal_set_json(const terminal_set<io::network, T>& set, const io::network& net) {
  json entry;
  for (const std::size_t node : set.terminals)
    entry["terminals"].push_back(net.id(node));
  entry["reliability"] = number(set.reliability);
  entry["unreliability"] = number(set.unreliability);
  if (!set.exact) {
    entry["unreliability_lower"] = number(set.unreliability_lower, rounding::down);
    entry["unreliability_upper"] = number(set.unreliability_upper, rounding::up);
  }
  if (set.samples > 0)
    entry["standard_error"] = number(set.standard_error);
  return entry;
}

template <Scalar T>
std::vector<std::string> terminal_set_row(std::size_t rank, const terminal_set<io::network, T>& set,
                                          const io::network& net, bool exact) {
  std::string names;
  for (const std::size_t node : set.terminals)
    names += (names.empty() ? "" : ", ") + net.label(node);
  std::vector<std::string> row{std::to_string(rank + 1), names, readable(set.reliability, 9),
                               readable(set.unreliability)};
  if (!exact)
    row.insert(row.end(), {readable(set.unreliability_lower, 3, rounding::down),
                           readable(set.unreliability_upper, 3, rounding::up)});
  return row;
}

template <Scalar T>
void print_placement(const placement_result<io::network, T>& found, const io::network& net,
                     const arguments& args, output& out) {
  const auto& sets = found.sets;
  const bool exact = std::ranges::all_of(sets, [](const auto& set) { return set.exact; });
  out.data.merge(json::object({{"method", sets.front().method},
                               {"exact", exact},
                               {"size", sets.front().terminals.size()},
                               {"set_count", sets.size()},
                               {"best", terminal_set_json(sets[found.best], net)},
                               {"worst", terminal_set_json(sets[found.worst], net)}}));
  out.field("Sets", std::to_string(sets.size()));
  if (found.sampled) {
    out.data["samples"] = sets.front().samples;
    out.data["confidence"] = sets.front().confidence;
    out.field("Method", "sampled, not certified; " + std::to_string(sets.front().samples) +
                            " samples, " + readable(100 * sets.front().confidence) + "% intervals");
  } else {
    out.field("Method", exact ? "exact" : "bounds within the tolerance");
  }

  const bool as_json = args.has("--json");
  const std::uint64_t top = args.count("--top").value_or(as_json ? sets.size() : 5);
  std::vector<std::size_t> listed(sets.size());
  std::iota(listed.begin(), listed.end(), std::size_t{0});
  if (!as_json || args.has("--top"))
    std::ranges::stable_sort(
        listed, [&](std::size_t a, std::size_t b) { return is_more_reliable(sets[a], sets[b]); });
  std::vector<std::vector<std::string>> rows{{"Rank", "Terminals", "Reliability", "Unreliability"}};
  if (!exact)
    rows.front().insert(rows.front().end(), {"From", "To"});
  json& entries = out.data["sets"] = json::array();
  for (std::size_t rank = 0; rank < listed.size(); ++rank) {
    if (rank >= top && listed.size() - rank > top)
      continue;
    if (as_json)
      entries.push_back(terminal_set_json(sets[listed[rank]], net));
    else
      rows.push_back(terminal_set_row(rank, sets[listed[rank]], net, exact));
  }
  out.line();
  out.table(rows);
}

void run_placement(const arguments& args, output& out) {
  const auto size = args.count("--size");
  if (!size)
    throw input_error("give the number of terminals with --size");
  const placement_settings settings = placement_settings_of(args);
  const io::network net = load_network(args);
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    const io::model<T> model = load_model<T>(args, net);
    print_placement(placement(net, *size, model, limits(args), settings), net, args, out);
  });
}

const registration placement_verb(verb{
    .name = "placement",
    .summary = "The reliability of every set of K terminals, with the best and the worst",
    .flags = placement_flags,
    .run = run_placement,
    .details = "Example:\n  netrel placement backbone.gml --size 3 --link-p 0.99"});

} // namespace
} // namespace netrel::cli
