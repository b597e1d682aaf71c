// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/failure_model.hpp>
#include <netrel/io/detail/chance_doubts.hpp>
#include <netrel/io/detail/chances.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel::io {

/// A readable property map over the links or the nodes of a `network`. Copies share the values.
template <std::regular Key, std::copyable Value>
class element_map {
public:
  using key_type = Key;                                           ///< A link, or a node's index.
  using value_type = Value;                                       ///< What is stored for each.
  using reference = typename std::vector<Value>::const_reference; ///< Read-only.
  using category = boost::readable_property_map_tag;              ///< Boost's tag.

  /// One value for each element, in the file's order.
  explicit element_map(std::vector<Value> all = {}, warning_list doubts = {})
      : shared_(std::make_shared<const content>(content{std::move(all), std::move(doubts)})) {}

  /// All the values, in the file's order.
  [[nodiscard]] const std::vector<Value>& values() const noexcept { return shared_->values; }
  /// What was in doubt when the values were read.
  [[nodiscard]] const warning_list& warnings() const noexcept { return shared_->warnings; }

  friend reference get(const element_map& map, const Key& key) {
    if constexpr (std::same_as<Key, link>)
      return map.values()[key.index];
    else
      return map.values()[key];
  }

private:
  struct content {
    std::vector<Value> values;
    warning_list warnings;
  };
  std::shared_ptr<const content> shared_;
};

/// A value for each link of a `network`.
template <std::copyable Value>
using link_map = element_map<link, Value>;

/// A value for each node of a `network`.
template <std::copyable Value>
using node_map = element_map<std::size_t, Value>;

/// The failure model of a `network`: links, nodes, directions and shared risks.
template <Scalar T>
using model = failure_model<link_map<probability<T>>, node_map<probability<T>>, link_map<bool>,
                            std::vector<shared_risk<network, T>>>;

/// The warnings of a model from `make_model`: its network's, then those about its probabilities.
template <Scalar T>
[[nodiscard]] const warning_list& warnings_of(const model<T>& made) noexcept {
  return made.links.warnings();
}

/// One amount, such as a delay or a capacity, for each row: `otherwise` where `values` is null or
/// has none. Linear time. Throws `file_error` for one that is negative or no number.
template <Scalar T>
[[nodiscard]] std::vector<T> amounts(const table& data, const column* values, const T& otherwise) {
  std::vector<T> all(data.size(), otherwise);
  for (std::size_t row = 0; values != nullptr && row < all.size(); ++row)
    all[row] = detail::io::amount_in<T>(*values, row).value_or(otherwise);
  return all;
}

/// Whether any column that gives probabilities, or has a usual name for them, has a value.
[[nodiscard]] inline bool has_probabilities(const table& data) {
  return detail::io::chance_sources(data).any();
}

/// Removes every column that gives a probability or a part of one, so that others can take their
/// place. Linear in the columns for each that it removes.
inline void erase_probabilities(table& data) {
  for (std::size_t i = data.columns().size(); i-- > 0;)
    if (detail::io::gives_probability(data.columns()[i]))
      data.remove(data.columns()[i]);
}

/// What is doubtful about the probabilities that `make_model` would read with `settings`, in any
/// scalar. Linear time. Throws `input_error` if they name a column that is not there.
[[nodiscard]] inline warning_list probability_warnings(const network& net,
                                                       const model_settings& settings = {}) {
  using namespace detail::io;
  warning_list found;
  const auto check = [&](const table& data, const element_kind& kind, const model_settings& given) {
    if (!given.link_p.empty())
      return;
    const chance_sources sources(data, given);
    chance_doubts(data, kind, found)
        .check(sources, !given.p_column.empty() || !given.q_column.empty());
    if (sources.needs_lengths())
      link_lengths(data, given).warn_of_unit(found);
  };
  if (settings.failure_rate_per_km.empty())
    check(net.link_data, link_kind, settings);
  else
    link_lengths(net.link_data, settings).warn_of_unit(found);
  check(net.node_data, node_kind, settings_for_nodes(settings));
  if (settings.node_p.empty() &&
      !chance_sources(net.node_data, settings_for_nodes(settings)).any() &&
      settings.p_column.empty() && settings.q_column.empty())
    chance_doubts(net.link_data, link_kind, found).check_node_columns();
  check(net.group_data, group_kind, settings_for_groups(settings));
  return found;
}

/// Which links lead one way only, for `failure_model::with_directed`.
[[nodiscard]] inline link_map<bool> directions(const network& net) {
  std::vector<bool> one_way;
  for (const link& l : net.links())
    one_way.push_back(l.directed);
  return link_map<bool>(std::move(one_way));
}

} // namespace netrel::io

namespace netrel::detail::io {

template <Scalar T>
[[nodiscard]] probability<T> chance_setting(const char* flag, const std::string& text) {
  try {
    return io::parse_probability<T>(text);
  } catch (const input_error& cause) {
    throw invalid_probability(flag + (": " + std::string(cause.what())));
  }
}

template <Scalar T>
[[nodiscard]] std::vector<probability<T>> chances_by_length(const io::table& links,
                                                            const io::model_settings& settings) {
  const link_lengths lengths(links, settings);
  const bool repaired = !settings.repair_hours.empty();
  T rate = amount_setting<T>("--failure-rate-per-km", settings.failure_rate_per_km);
  if (repaired)
    rate *= amount_setting<T>("--repair-hours", settings.repair_hours);
  std::vector<probability<T>> chances;
  for (std::size_t row = 0; row < links.size(); ++row) {
    const T exposure = rate * lengths.kilometres<T>(row);
    chances.push_back(repaired ? availability(T(hours_a_year), exposure) : survives(exposure));
  }
  return chances;
}

/// A setting that nothing would use is refused.
inline void check_settings(const io::network& net, const io::model_settings& settings) {
  const bool by_length = !settings.failure_rate_per_km.empty();
  const std::array chosen{!settings.link_p.empty(), !settings.p_column.empty(),
                          !settings.q_column.empty(), by_length};
  if (std::count(chosen.begin(), chosen.end(), true) > 1)
    throw input_error(
        "give only one of --link-p, --p-column, --q-column and --failure-rate-per-km");
  const bool gives_lengths = !settings.length_column.empty() || !settings.length_unit.empty();
  if (by_length || (settings.repair_hours.empty() && !gives_lengths))
    return;
  const chance_sources links(net.link_data, settings);
  if ((gives_lengths && !links.needs_lengths()) ||
      (!settings.repair_hours.empty() && !links.needs_repair_time() &&
       !chance_sources(net.node_data, settings_for_nodes(settings)).needs_repair_time() &&
       !chance_sources(net.group_data, settings_for_groups(settings)).needs_repair_time()))
    throw input_error("--repair-hours, --length-unit and --length-column need "
                      "--failure-rate-per-km, or a column of failure rates that lacks them");
}

template <Scalar T>
[[nodiscard]] std::vector<probability<T>> link_chances(const io::network& net,
                                                       const io::model_settings& settings) {
  const bool by_length = !settings.failure_rate_per_km.empty();
  if (by_length)
    return chances_by_length<T>(net.link_data, settings);
  if (!settings.link_p.empty())
    return std::vector(net.links().size(), chance_setting<T>("--link-p", settings.link_p));

  const chance_columns<T> read(net.link_data, settings);
  std::vector<probability<T>> chances;
  chances.reserve(net.links().size());
  for (const io::link& l : net.links()) {
    auto chance = read(l.index);
    if (!chance && !read.sources().any())
      throw file_error(net.file(), 0,
                       "the links have no probabilities; give them all one with --link-p, or name "
                       "a column or attribute with --p-column" +
                           near_misses(net.link_data));
    if (!chance)
      throw net.link_data.fault(l.index, "the link " + cite(net.label(l)) +
                                             " has no probability; write one, or give --link-p");
    chances.push_back(std::move(*chance));
  }
  return chances;
}

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a network's probabilities as `T`: from the settings, or from a column of reliabilities, of
/// failure probabilities, or of MTBFs or failure rates with one of repair times. A node without one
/// is perfect; a link or a group must have one. `warnings_of` tells what was in doubt. Linear time.
/// Throws `file_error` with the line of a bad or missing value, and `input_error` for bad settings.
template <Scalar T>
[[nodiscard]] model<T> make_model(const network& net, const model_settings& settings = {}) {
  using namespace detail::io;
  check_settings(net, settings);
  warning_list warnings = net.warnings;
  warnings.add(probability_warnings(net, settings));
  if (settings.strict)
    warnings.refuse();
  link_map<probability<T>> links(link_chances<T>(net, settings), std::move(warnings));

  std::vector<probability<T>> nodes(net.node_count());
  if (settings.node_p.empty()) {
    const chance_columns<T> read(net.node_data, settings_for_nodes(settings));
    for (std::size_t v = 0; read.sources().any() && v < nodes.size(); ++v)
      nodes[v] = read(v, true).value_or(probability<T>{});
  } else {
    nodes.assign(nodes.size(), chance_setting<T>("--node-p", settings.node_p));
  }

  std::vector<shared_risk<network, T>> risks;
  const chance_columns<T> read(net.group_data, settings_for_groups(settings));
  for (const group& members : net.groups) {
    const auto chance = read(risks.size());
    if (!chance)
      throw net.group_data.fault(risks.size(),
                                 "group " + cite(members.name) + " has no probability" +
                                     (read.sources().any() ? "" : near_misses(net.group_data)));
    risks.push_back({*chance, members.links, members.nodes});
  }
  return model<T>(std::move(links), node_map<probability<T>>(std::move(nodes)), directions(net),
                  std::move(risks));
}

} // namespace netrel::io
