// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/candidate.hpp>
#include <netrel/io/detail/candidate_rows.hpp>
#include <netrel/io/detail/unused_columns.hpp>
#include <netrel/io/network_tables.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel::io {

/// The most candidates that `candidates_within` makes.
inline constexpr std::size_t max_near_candidates = 200'000;

/// Where the candidates' figures come from, if not from their own columns.
struct candidate_settings {
  std::string p{};                     ///< The chance that each works, whatever the file says.
  std::optional<double> cost_per_km{}; ///< Prices each by its length, whatever the file says.
  /// The network's own. Its `link_p` or `failure_rate_per_km` serves where they have no chances.
  model_settings links{};
  bool undirected = false; ///< Each works both ways, whatever the file says.
};

/// Links that could be added to a network.
template <Scalar T>
struct candidate_table {
  std::vector<candidate<std::size_t, T>> candidates{}; ///< As `design` takes them.
  std::vector<link> links{}; ///< The same, numbered on from the network's own links.
  warning_list warnings{};   ///< What was in doubt.
};

} // namespace netrel::io

namespace netrel::detail::io {

template <Scalar T>
[[nodiscard]] std::vector<probability<T>>
candidate_chances(io::network& listed, const io::network& net, io::candidate_table<T>& made,
                  const io::candidate_settings& settings) {
  const io::model_settings& usual = settings.links;
  if (!settings.p.empty())
    return std::vector(made.links.size(), chance_setting<T>("--candidate-p", settings.p));
  if (io::has_probabilities(listed.link_data))
    return listed_chances<T>(listed.link_data, settings_for_groups(usual), made.warnings);
  if (!chance_sources(listed.link_data).unused.empty() ||
      (usual.link_p.empty() && usual.failure_rate_per_km.empty()))
    throw file_error(listed.file(), 0,
                     "the candidates have no probabilities; give them a column p, or give "
                     "--candidate-p" +
                         near_misses(listed.link_data));
  if (usual.link_p.empty())
    supply_lengths(listed, net, made.links, made.warnings);
  return link_chances<T>(listed, {.link_p = usual.link_p,
                                  .failure_rate_per_km = usual.failure_rate_per_km,
                                  .repair_hours = usual.repair_hours});
}

/// `links` are those of `listed`, between the nodes of `net`.
template <Scalar T>
[[nodiscard]] io::candidate_table<T> candidates_from(io::network listed, const io::network& net,
                                                     std::vector<io::link> links,
                                                     const io::candidate_settings& settings) {
  io::candidate_table<T> made{{}, std::move(links), listed.warnings};
  std::vector<double> costs;
  if (settings.cost_per_km) {
    supply_lengths(listed, net, made.links, made.warnings);
    const link_lengths lengths(listed.link_data, {});
    lengths.warn_of_unit(made.warnings);
    for (std::size_t row = 0; row < made.links.size(); ++row)
      costs.push_back(*settings.cost_per_km * lengths.kilometres<double>(row));
  } else {
    costs = listed_costs(listed.link_data, made.warnings);
  }
  std::vector<probability<T>> chances = candidate_chances(listed, net, made, settings);
  const io::column* groups = listed.link_data.find("group|groups|sharedrisk|sharedrisks|srlg");
  for (std::size_t row = 0; io::link & l : made.links) {
    l.index = net.links().size() + row;
    made.candidates.push_back(
        {l.source, l.target, std::move(chances[row]), costs[row], l.directed});
    if (groups != nullptr)
      made.candidates.back().groups = groups_in(net, *groups, row);
    ++row;
  }
  return made;
}

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads candidates for `net` from a table of links with rows of `source,target,p,cost`. A column
/// `directed` tells which lead one way; by default they do if all links of the network do. A column
/// `groups` lists their shared risks. Linear time. Throws `file_error` with the line of a bad or
/// missing value, or of an unknown node.
template <Scalar T>
[[nodiscard]] candidate_table<T> parse_candidates(const network& net, const text_file& file,
                                                  const candidate_settings& settings = {}) {
  network listed =
      parse_link_table(file, {.directed = !settings.undirected && detail::io::is_all_one_way(net),
                              .undirected = settings.undirected,
                              .out_of_service = idle_links::keep});
  std::vector<link> links = listed.links();
  for (link& l : links)
    for (std::size_t* end : {&l.source, &l.target}) {
      const std::string& name = listed.id(*end);
      if (std::string doubt = net.doubt_about(name); !doubt.empty())
        listed.warn("id-or-label", listed.link_data.line(l.index), std::move(doubt),
                    "write id: or label: before the name");
      try {
        *end = net.node(name);
      } catch (const unknown_element& cause) {
        throw listed.link_data.fault(l.index, cause.what());
      }
    }
  return detail::io::candidates_from<T>(std::move(listed), net, std::move(links), settings);
}

/// A candidate for each pair of nodes that no link joins and that are at most `distance` apart: in
/// km along a great circle, or else in the unit of their x and y. Each costs its length, times any
/// `cost_per_km`. If all links lead one way, there is one for each direction.
///
/// Takes O(n log n) and a step for each pair in a band of that height. Throws `input_error` if the
/// nodes have no positions, or there would be no candidate or more than `max_near_candidates`.
template <Scalar T>
[[nodiscard]] candidate_table<T> candidates_within(const network& net, double distance,
                                                   candidate_settings settings = {}) {
  using namespace detail::io;
  const auto places = net.positions();
  const auto unplaced = static_cast<std::size_t>(
      std::ranges::count_if(places, [](const auto& place) { return !place; }));
  if (unplaced == places.size())
    throw file_error(net.file(), 0,
                     "the nodes have no positions; give them a longitude and a latitude, or an x "
                     "and a y");
  const bool one_way = !settings.undirected && is_all_one_way(net);
  const link_lookup existing(net);
  std::vector<link> links;
  for_each_near_pair(places, distance, [&](std::size_t a, std::size_t b) {
    const bool lacks_there = existing(a, b).empty();
    const bool lacks_back = existing(b, a).empty();
    if (lacks_there && (one_way || lacks_back))
      links.push_back({0, a, b, one_way});
    if (lacks_back && one_way)
      links.push_back({0, b, a, true});
    if (links.size() > max_near_candidates)
      throw input_error("more than " + std::to_string(max_near_candidates) +
                        " pairs of nodes are that close; give a shorter distance");
  });
  if (links.empty())
    throw input_error("no two nodes without a link are that close; give a longer distance");
  std::ranges::sort(links, {}, [](const link& l) { return std::pair(l.source, l.target); });

  network listed(net.file());
  listed.add_node("");
  for (std::size_t row = 0; row < links.size(); ++row)
    listed.add_link(0, 0, false); // only its row is of use
  if (unplaced > 0)
    listed.warn("no-position", 0,
                std::to_string(unplaced) +
                    " of the nodes have no position, and so get no candidate",
                "give them one");
  settings.cost_per_km = settings.cost_per_km.value_or(1);
  return candidates_from<T>(std::move(listed), net, std::move(links), settings);
}

} // namespace netrel::io
