// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/failure_model.hpp>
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
  using key_type = Key;
  using value_type = Value;
  using reference = typename std::vector<Value>::const_reference;
  using category = boost::readable_property_map_tag;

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

template <std::copyable Value>
using link_map = element_map<link, Value>;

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

/// Where probabilities come from, if not from the usual columns. Numbers are text, so that they
/// reach any scalar exactly; empty means not given.
struct model_settings {
  std::string link_p{};   ///< The chance that each link works, whatever the file says.
  std::string node_p{};   ///< Likewise for each node.
  std::string p_column{}; ///< The links' column with the chance of working.
  std::string q_column{}; ///< The links' column with the chance of failing.
  /// A link works with probability exp(-rate * length).
  std::string failure_rate_per_km{};
  /// Makes that rate one a year, and the probability the availability with this repair time.
  std::string repair_hours{};
  std::string length_column{}; ///< The links' column with the length.
  std::string node_p_column{}; ///< The nodes' column with the chance of working.
  std::string node_q_column{}; ///< The nodes' column with the chance of failing.
  bool strict = false;         ///< A warning is thrown as a `file_error`.
};

/// One amount, such as a delay or a capacity, for each row: `otherwise` where `values` is null or
/// has none. Linear time. Throws `file_error` for one that is negative or no number.
template <Scalar T>
[[nodiscard]] std::vector<T> amounts(const table& data, const column* values, const T& otherwise) {
  std::vector<T> all(data.size(), otherwise);
  for (std::size_t row = 0; values != nullptr && row < all.size(); ++row)
    all[row] = detail::io::amount_in<T>(*values, row).value_or(otherwise);
  return all;
}

/// Whether any of the usual columns that give probabilities has a value.
[[nodiscard]] inline bool has_probabilities(const table& data) {
  return std::any_of(data.columns().begin(), data.columns().end(), [](const column& each) {
    return !each.empty() && detail::io::gives_probability(each);
  });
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
[[nodiscard]] T amount_setting(const char* flag, const std::string& text) {
  const auto number = scan_decimal(text);
  if (!number || number->negative)
    throw input_error(flag + (": " + cite(text)) + " is not a number of zero or more");
  return to_scalar<T>(*number, text);
}

template <Scalar T>
[[nodiscard]] std::vector<probability<T>> chances_by_length(const io::table& links,
                                                            const io::model_settings& settings) {
  const io::column& lengths = settings.length_column.empty() ? links.require(io::headings::length)
                                                             : links.named(settings.length_column);
  const bool repaired = !settings.repair_hours.empty();
  T rate = amount_setting<T>("--failure-rate-per-km", settings.failure_rate_per_km);
  rate *= io::parse_number<T>(kilometres_in_unit(lengths));
  if (repaired)
    rate *= amount_setting<T>("--repair-hours", settings.repair_hours);
  std::vector<probability<T>> chances;
  for (std::size_t row = 0; row < links.size(); ++row) {
    const auto length = amount_in<T>(lengths, row);
    if (!length || io::is_infinity(lengths.text(row)))
      throw links.fault(row, "this link has no length");
    const T exposure = rate * *length;
    chances.push_back(repaired ? availability(T(hours_a_year), exposure) : survives(exposure));
  }
  return chances;
}

template <Scalar T>
[[nodiscard]] std::vector<probability<T>> link_chances(const io::network& net,
                                                       const io::model_settings& settings) {
  const bool by_length = !settings.failure_rate_per_km.empty();
  const std::array chosen{!settings.link_p.empty(), !settings.p_column.empty(),
                          !settings.q_column.empty(), by_length};
  if (std::count(chosen.begin(), chosen.end(), true) > 1)
    throw input_error(
        "give only one of --link-p, --p-column, --q-column and --failure-rate-per-km");
  if (!by_length && !(settings.repair_hours.empty() && settings.length_column.empty()))
    throw input_error("--repair-hours and --length-column need --failure-rate-per-km");
  if (by_length)
    return chances_by_length<T>(net.link_data, settings);
  if (!settings.link_p.empty())
    return std::vector(net.links().size(), chance_setting<T>("--link-p", settings.link_p));

  const chance_columns<T> read(net.link_data, settings.p_column, settings.q_column);
  std::vector<probability<T>> chances;
  chances.reserve(net.links().size());
  for (const io::link& l : net.links()) {
    auto chance = read(l.index);
    if (!chance && !read.any())
      throw file_error(net.file(), 0,
                       "the links have no probabilities; give them all one with --link-p, or name "
                       "a column or attribute with --p-column");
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
/// failure probabilities, or of MTBF with one of MTTR. A node without one is perfect; a link or a
/// group must have one. Linear time. Throws `file_error` with the line of a bad or missing value,
/// and `input_error` for bad settings.
template <Scalar T>
[[nodiscard]] model<T> make_model(const network& net, const model_settings& settings = {}) {
  using namespace detail::io;
  if (settings.strict)
    net.warnings.refuse();
  link_map<probability<T>> links(link_chances<T>(net, settings), net.warnings);

  std::vector<probability<T>> nodes(net.node_count());
  if (settings.node_p.empty()) {
    const chance_columns<T> read(net.node_data, settings.node_p_column, settings.node_q_column);
    for (std::size_t v = 0; read.any() && v < nodes.size(); ++v)
      nodes[v] = read(v).value_or(probability<T>{});
  } else {
    nodes.assign(nodes.size(), chance_setting<T>("--node-p", settings.node_p));
  }

  std::vector<shared_risk<network, T>> risks;
  const chance_columns<T> read(net.group_data);
  for (const group& members : net.groups) {
    const auto chance = read(risks.size());
    if (!chance)
      throw net.group_data.fault(risks.size(),
                                 "group " + cite(members.name) + " has no probability");
    risks.push_back({*chance, members.links, members.nodes});
  }
  return model<T>(std::move(links), node_map<probability<T>>(std::move(nodes)), directions(net),
                  std::move(risks));
}

} // namespace netrel::io
