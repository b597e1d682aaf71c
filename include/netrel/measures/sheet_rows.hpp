// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/in_long_doubles.hpp>
#include <netrel/io/format_interval.hpp>
#include <netrel/measures/sheet_types.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel {

/// One measure in words.
struct sheet_row {
  std::string label{};  ///< Which it is.
  std::string value{};  ///< An estimate has `+/-`, bounds are rounded outward, `-` is no value.
  std::string detail{}; ///< A path, a cut, a range, or why there is no value.
};

/// Has a `label` for each node and each link of a `G`, as `io::network` has for its own.
template <class N, class G>
concept LabelsFor = requires(const N& names, const vertex_t<G>& node, const edge_t<G>& link) {
  { names.label(node) } -> std::convertible_to<std::string>;
  { names.label(link) } -> std::convertible_to<std::string>;
};

namespace detail::measures {

/// The middle of a long list is left out.
[[nodiscard]] inline std::string abridged(std::vector<std::string> names, const char* separator) {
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

template <Graph G, Scalar T, LabelsFor<G> Names>
class sheet_writer {
public:
  explicit sheet_writer(const Names& names) : names_(&names) {}

  [[nodiscard]] std::vector<sheet_row> rows_of(const measure_sheet<G, T>& sheet) && {
    if (sheet.pair) {
      add_routes(*sheet.pair);
      add_flows(*sheet.pair);
    }
    if (sheet.reliability)
      add_reliability("Reliability", {*sheet.reliability});
    add("Surviving nodes", std::to_string(sheet.communication.surviving_nodes));
    add("Largest section", std::to_string(sheet.communication.largest_section));
    add("Communicating pairs", std::to_string(sheet.communication.pairs));
    if (sheet.connected)
      add_reliability("Connected-network reliability", *sheet.connected);
    if (sheet.has_events) {
      add("Connectivity", shown(sheet.damage.connectivity));
      add("Reliable throughput", shown(sheet.damage.reliable_throughput));
      add("Their product (a score, no probability)", shown(sheet.damage.effectiveness_index));
    }
    for (const auto& [measure, found] : sheet.averages)
      add_average(measure, found, sheet.confidence);
    if (sheet.average_reliability)
      add_reliability("Mean reliability", *sheet.average_reliability);
    return std::move(rows_);
  }

private:
  using rounding = netrel::io::rounding;

  [[nodiscard]] static std::string shown(const std::optional<T>& value, const char* none = "-") {
    return value ? netrel::io::format_number(*value) : none;
  }

  [[nodiscard]] static std::string estimated(double confidence) {
    return "estimated, " + netrel::io::format_number(100 * confidence) + "% confidence";
  }

  /// With enough digits to tell a high reliability from 1.
  [[nodiscard]] static std::string shown_chance(const T& p, const T& q,
                                                rounding way = rounding::nearest) {
    constexpr double most_nines = 14;
    constexpr int least_digits = 6;
    constexpr int beyond_nines = 4;
    const double nines = q > T(0) ? std::min(-std::log10(approximate(q)), most_nines) : 0;
    return netrel::io::format_number(
        p, std::max(least_digits, static_cast<int>(nines) + beyond_nines), way);
  }

  template <std::copyable Value>
  [[nodiscard]] std::string path_of(const std::optional<route<G, Value>>& found) const {
    std::vector<std::string> names;
    if (found)
      for (const vertex_t<G>& node : found->nodes)
        names.emplace_back(names_->label(node));
    return abridged(std::move(names), " > ");
  }

  [[nodiscard]] std::string cut_of(const element_set<G>& cut) const {
    std::vector<std::string> names;
    names.reserve(cut.links.size() + cut.nodes.size());
    for (const edge_t<G>& link : cut.links)
      names.emplace_back(names_->label(link));
    for (const vertex_t<G>& node : cut.nodes)
      names.push_back("node " + std::string(names_->label(node)));
    return names.empty() ? "" : "cut: " + abridged(std::move(names), ", ");
  }

  void add(std::string label, std::string value, std::string detail = {}) {
    rows_.push_back({std::move(label), std::move(value), std::move(detail)});
  }

  template <std::copyable Value>
  void add_missing(const char* label, const attempted<Value>& tried) {
    add(label, tried.unfinished ? "not finished" : "-", tried.cause);
  }

  void add_routes(const pair_sheet<G, T>& pair) {
    add(pair.max_hops ? "Reachable within " + std::to_string(*pair.max_hops) + " hops"
                      : "Reachable",
        pair.reachable ? "yes" : "no");
    add("Hops", pair.hops ? std::to_string(pair.hops->value) : "-", path_of(pair.hops));
    if (const auto& quickest = pair.shortest_delay)
      add("Shortest delay", *quickest ? shown((*quickest)->value) : "-", path_of(*quickest));
    if (pair.delay_seconds)
      add("  in seconds", shown(*pair.delay_seconds));
    if (const auto& safest = pair.most_reliable_path) {
      const probability<T> chance = *safest ? (*safest)->value : never<T>();
      add("Most reliable path", shown_chance(chance.p, chance.q), path_of(*safest));
    }
  }

  void add_flows(const pair_sheet<G, T>& pair) {
    if (const auto& flow = pair.max_throughput)
      add("Maximum throughput", shown(flow->value, "inf"), cut_of(flow->cut));
    if (pair.bits_per_second)
      add("  in bits a second", shown(*pair.bits_per_second, "inf"));
    if (const auto& found = pair.link_independent)
      add("Link-independent paths", std::to_string(found->paths.size()), cut_of(found->cut));
    if (const auto& found = pair.node_independent)
      add("Node-independent paths", std::to_string(found->paths.size()), cut_of(found->cut));
  }

  void add_reliability(const char* label, const attempted<result<T>>& tried) {
    if (!tried.value)
      return add_missing(label, tried);
    const result<T>& found = *tried.value;
    if (found.exact)
      return add(label, shown_chance(found.lower, found.unreliability_upper));
    if (found.estimate) {
      const result<long double> told = in_long_doubles(found);
      const bool is_bounded = told.lower > 0 || told.unreliability_lower > 0;
      return add(label, netrel::io::format_best_guess(told),
                 estimated(found.estimate->confidence) +
                     (is_bounded ? "; certainly " + netrel::io::format_interval(told) : ""));
    }
    add(label,
        shown_chance(found.lower, found.unreliability_upper, rounding::down) + " to " +
            shown_chance(found.upper, found.unreliability_lower, rounding::up),
        "certified bounds (" + std::string(to_string(found.stopped)) + ")");
  }

  void add_average(pair_measure measure, const attempted<pair_statistics<T>>& tried,
                   double confidence) {
    constexpr std::array labels{"Mean shortest delay",         "Mean hops",
                                "Mean most reliable path",     "Mean maximum throughput",
                                "Mean link-independent paths", "Mean node-independent paths"};
    const char* label = labels.at(static_cast<std::size_t>(measure));
    if (const auto& sampled = tried.sampled_mean)
      return add(label, netrel::io::format_interval(*sampled),
                 estimated(confidence) + "; " + std::to_string(sampled->samples) + " random pairs");
    if (!tried.value)
      return add_missing(label, tried);
    const pair_statistics<T>& found = *tried.value;
    const char* none = measure == pair_measure::max_throughput && found.pairs > 0 ? "inf" : "-";
    add(label, shown(found.mean, none),
        found.least ? "from " + shown(found.least) + " to " + shown(found.greatest, none) : "");
  }

  const Names* names_;
  std::vector<sheet_row> rows_;
};

} // namespace detail::measures

/// A sheet's measures in words, but for its `reach` and `survival`. `names` label the nodes and
/// links of its paths and cuts. Complexity: linear in their length. Throws what `names` does.
template <Graph G, io::Formattable T, LabelsFor<G> Names>
[[nodiscard]] std::vector<sheet_row> sheet_rows(const measure_sheet<G, T>& sheet,
                                                const Names& names) {
  return detail::measures::sheet_writer<G, T, Names>(names).rows_of(sheet);
}

} // namespace netrel
