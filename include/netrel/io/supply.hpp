// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/headings.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/number.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// Sources and demands, from the attributes of a network's nodes.
namespace netrel::io {

/// The nodes whose `supply` is above 0, in the file's order. Linear time. Throws `file_error` if
/// there is none, or for a supply that is no number.
[[nodiscard]] inline std::vector<std::size_t> sources_of(const network& net) {
  const std::string remedy = "name them with --sources, or give some nodes a supply above 0";
  const column* supplies = net.node_data.find(headings::supply);
  if (supplies == nullptr)
    throw file_error(net.file(), 0, "the network has no source; " + remedy);
  std::vector<std::size_t> sources;
  for (std::size_t v = 0; v < net.node_count(); ++v)
    if (supplies->number<long double>(v).value_or(0) > 0)
      sources.push_back(v);
  if (sources.empty())
    throw file_error(supplies->file(), 0,
                     "the network has no source, as no " + detail::io::cite(supplies->name()) +
                         " is above 0; " + remedy);
  return sources;
}

/// In words, as in `service from dam or well`. `label(node)` gives a node's name; many sources are
/// only counted.
template <std::invocable<std::size_t> Label>
[[nodiscard]] std::string supply_in_words(const std::vector<std::size_t>& sources,
                                          const Label& label) {
  constexpr std::size_t most_named = 4;
  if (sources.size() > most_named)
    return "service from any of " + std::to_string(sources.size()) + " sources";
  std::string text = "service from ";
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (i > 0)
      text += i + 1 < sources.size() ? ", " : " or ";
    text += label(sources[i]);
  }
  return text;
}

/// The nodes' column of demands: the one with this name, or else a usual one; null if there is
/// none. Throws `file_error` if a name is given and no column has it.
[[nodiscard]] inline const column* demand_column(const network& net, std::string_view name = {}) {
  return name.empty() ? net.node_data.find(headings::demand) : &net.node_data.named(name);
}

/// Each node's demand from that column, where a missing or negative one is 0; or 1 for each node if
/// `values` is null. Linear time. Throws `file_error` for one that is infinite or no number.
template <Scalar T>
[[nodiscard]] std::vector<T> demands_of(const network& net, const column* values) {
  std::vector<T> demands(net.node_count(), T(values == nullptr ? 1 : 0));
  for (std::size_t v = 0; values != nullptr && v < demands.size(); ++v) {
    if (is_infinity(values->text(v)))
      throw values->fault(v, "a demand must be finite");
    if (const auto demand = values->number<T>(v); demand > T(0))
      demands[v] = *demand;
  }
  return demands;
}

/// Each node's customers, from the column with this name or else a usual one; an empty list if
/// there is none. Throws as `demand_column` and `demands_of` do, and for a negative number.
template <Scalar T>
[[nodiscard]] std::vector<T> customers_of(const network& net, std::string_view name = {}) {
  const column* values =
      name.empty() ? net.node_data.find(headings::customers) : &net.node_data.named(name);
  if (values == nullptr)
    return {};
  for (std::size_t v = 0; v < net.node_count(); ++v)
    if (is_infinity(values->text(v)) || values->number<long double>(v).value_or(0) < 0)
      throw values->fault(v, "a number of customers must be finite, and zero or more");
  return demands_of<T>(net, values);
}

} // namespace netrel::io
