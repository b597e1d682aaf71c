#include "cli.hpp"
#include "sampling_flags.hpp"

#include <netrel/analysis/placement.hpp>
#include <netrel/io/format_range.hpp>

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
  const auto cell = [](const T& value, const T& lower, const T& upper, int digits) {
    return io::format_range(ranged_value<T>{value, lower, upper}, digits);
  };
  std::vector<std::string> row{
      std::to_string(rank + 1), names, cell(set.reliability, set.lower, set.upper, 9),
      cell(set.unreliability, set.unreliability_lower, set.unreliability_upper, 6)};
  if (!exact)
    row.insert(row.end(), {readable(set.unreliability_lower, 3, rounding::down),
                           readable(set.unreliability_upper, 3, rounding::up)});
  return row;
}

/// The places of the sets to list: all in their own order, or else the `top` best and worst.
template <Scalar T>
std::vector<std::size_t> sets_to_list(const std::vector<terminal_set<io::network, T>>& sets,
                                      std::optional<std::uint64_t> top) {
  std::vector<std::size_t> listed(sets.size());
  std::iota(listed.begin(), listed.end(), std::size_t{0});
  if (!top)
    return listed;
  const auto before = [&](std::size_t a, std::size_t b) {
    return a < b ? !is_more_reliable(sets[b], sets[a]) : is_more_reliable(sets[a], sets[b]);
  };
  if (*top >= (listed.size() + 1) / 2) {
    std::ranges::sort(listed, before);
    return listed;
  }
  const auto kept = static_cast<std::ptrdiff_t>(*top);
  std::partial_sort(listed.begin(), listed.begin() + kept, listed.end(), before);
  std::partial_sort(listed.rbegin(), listed.rbegin() + kept, listed.rend() - kept,
                    [&](std::size_t a, std::size_t b) { return before(b, a); });
  listed.erase(listed.begin() + kept, listed.end() - kept);
  return listed;
}

template <Scalar T>
void print_placement(placement_result<io::network, T> found, const io::network& net,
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

  if (args.has("--json")) {
    std::vector<std::size_t> listed = sets_to_list(sets, args.count("--top"));
    const std::size_t size = listed.size();
    out.data["sets"] =
        json::streamed(size, [net, all = std::move(found.sets), listed = std::move(listed)](
                                 std::size_t i) { return terminal_set_json(all[listed[i]], net); });
    return;
  }
  constexpr std::uint64_t usual_top = 5;
  const std::vector<std::size_t> listed =
      sets_to_list(sets, args.count("--top").value_or(usual_top));
  std::vector<std::vector<std::string>> rows{{"Rank", "Terminals", "Reliability", "Unreliability"}};
  if (!exact)
    rows.front().insert(rows.front().end(), {"From", "To"});
  for (std::size_t i = 0; i < listed.size(); ++i) {
    const std::size_t rank = 2 * i < listed.size() ? i : sets.size() - (listed.size() - i);
    rows.push_back(terminal_set_row(rank, sets[listed[i]], net, exact));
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
    // Besides its own numbers, a set costs about as much again to conclude and to name.
    double numbers = args.has("--json") && !args.has("--top") ? 10 : 2;
    for (std::size_t i = 0; i < std::min<std::size_t>(*size, net.node_count()); ++i)
      numbers *= static_cast<double>(net.node_count() - i) / static_cast<double>(i + 1);
    print_placement(
        placement(net, *size, model, leaving_time_to_print(limits(args), numbers), settings), net,
        args, out);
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
