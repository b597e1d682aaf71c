// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/id_map.hpp>
#include <netrel/core/detail/spanning_forest.hpp>
#include <netrel/report/content.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/kamada_kawai_spring_layout.hpp>
#include <boost/graph/topology.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

// Finds a place on the plane for every node.
namespace netrel::detail::report {

using netrel::report::place;

[[nodiscard]] inline topology shape_of(const netrel::report::content& page) {
  topology shape{count(page.nodes)};
  for (const netrel::report::link& l : page.links)
    shape.links.push_back({static_cast<id>(l.source), static_cast<id>(l.target)});
  return shape;
}

/// Adds a link from node 0 to each other piece, since a layout needs every distance.
inline void join_pieces(topology& shape) {
  const breadth_first_search forest = spanning_forest(shape);
  for (const id node : forest.order())
    if (forest.parent(node) == no_id)
      shape.links.push_back({0, node});
}

/// A step in a direction that differs from node to node, to part nodes that would coincide.
[[nodiscard]] inline place nudged(const place& from, std::size_t node, double distance) {
  const double angle = static_cast<double>(node) * 2 * std::numbers::pi / std::numbers::phi;
  return {from.x + distance * std::cos(angle), from.y + distance * std::sin(angle)};
}

/// For each of a few nodes that lie far apart, the squared hops to every node, doubly centred.
[[nodiscard]] inline std::vector<std::vector<double>> pivot_distances(const topology& connected) {
  const adjacency arcs(connected, walk::either_way);
  const id nodes = connected.node_count;
  std::vector<std::vector<double>> columns(std::min<id>(nodes, 24));
  std::vector<id> nearest(nodes, no_id);
  std::vector<double> row_means(nodes);
  for (std::vector<double>& column : columns) {
    const auto pivot =
        static_cast<id>(std::max_element(nearest.begin(), nearest.end()) - nearest.begin());
    const std::vector<id> hops = hop_distances(arcs, {&pivot, 1});
    for (id v = 0; v < nodes; ++v) {
      nearest[v] = std::min(nearest[v], hops[v]);
      column.push_back(static_cast<double>(hops[v]) * hops[v]);
    }
    const double mean = std::accumulate(column.begin(), column.end(), 0.0) / nodes;
    for (id v = 0; v < nodes; ++v)
      row_means[v] += (column[v] -= mean) / count(columns);
  }
  for (std::vector<double>& column : columns)
    for (id v = 0; v < nodes; ++v)
      column[v] -= row_means[v];
  return columns;
}

/// The two leading axes of those distances, in linear time and on a scale of about one a link
/// (Brandes and Pich, Eigensolver Methods for Progressive Multidimensional Scaling, 2006).
[[nodiscard]] inline std::vector<place> pivot_layout(const topology& connected) {
  const std::vector<std::vector<double>> columns = pivot_distances(connected);
  const id nodes = connected.node_count;
  const auto dot = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const auto add = [](std::vector<double>& sum, double times, const std::vector<double>& term) {
    for (std::size_t v = 0; v < sum.size(); ++v)
      sum[v] += times * term[v];
  };
  std::vector<place> places(nodes);
  std::vector<double> earlier(nodes);
  for (double place::*axis : {&place::x, &place::y}) {
    std::vector<double> along(nodes);
    for (id v = 0; v < nodes; ++v)
      along[v] = nudged({}, v, 1).*axis;
    double strength = 0;
    for (int round = 0; round < 30; ++round) {
      std::vector<double> next(nodes);
      for (const std::vector<double>& column : columns)
        add(next, dot(column, along), column);
      add(next, -dot(earlier, next), earlier);
      strength = std::sqrt(dot(next, next));
      along.assign(nodes, 0);
      add(along, strength > 1e-9 ? 1 / strength : 0, next);
    }
    for (id v = 0; v < nodes; ++v)
      places[v].*axis = along[v] * std::pow(strength, 0.25);
    earlier = along;
  }
  double length = 0;
  for (const link& l : connected.links)
    length += std::hypot(places[l.from].x - places[l.to].x, places[l.from].y - places[l.to].y);
  const double scale = length > 0 ? count(connected.links) / length : 1;
  for (id v = 0; v < nodes; ++v)
    places[v] = nudged({places[v].x * scale, places[v].y * scale}, v, 0.1);
  return places;
}

inline constexpr id most_for_springs = 250;

/// About how long the page will take to draw, which no limit stops. `relax` takes half a second for
/// 225 nodes.
[[nodiscard]] inline double seconds_to_draw(const netrel::report::content& page) {
  constexpr double seconds_an_element = 8e-6;
  constexpr double seconds_a_step = 5e-8;
  const bool has_places = std::ranges::all_of(
      page.nodes, [](const netrel::report::node& each) { return each.at.has_value(); });
  const double steps = has_places || page.nodes.size() > most_for_springs
                           ? 0
                           : std::pow(static_cast<double>(page.nodes.size()), 3);
  return seconds_a_step * steps +
         seconds_an_element * static_cast<double>(page.nodes.size() + page.links.size());
}

/// Evens out a layout with Kamada and Kawai's springs, which need a good start and O(n^2) memory.
inline void relax(const topology& connected, std::vector<place>& places) {
  using plane = boost::square_topology<>;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> g(connected.node_count);
  for (const link& l : connected.links)
    if (!l.is_loop())
      add_edge(l.from, l.to, g);
  std::vector<plane::point_type> points(places.size());
  for (std::size_t v = 0; v < places.size(); ++v) {
    points[v][0] = places[v].x;
    points[v][1] = places[v].y;
  }
  std::size_t moves = 200 * places.size(); // its Newton steps need not converge
  const auto settled = [&](double pull, std::size_t, const auto&, bool) {
    return !(pull > 1e-3) || moves == 0 || --moves == 0;
  };
  boost::kamada_kawai_spring_layout(g, id_map(points), boost::static_property_map<double>(1),
                                    plane(), boost::edge_length(1.0), settled);
  const auto in_sight = [&](const plane::point_type& p) {
    return std::hypot(p[0], p[1]) < 2 * static_cast<double>(places.size());
  };
  if (std::all_of(points.begin(), points.end(), in_sight))
    for (std::size_t v = 0; v < places.size(); ++v)
      places[v] = {points[v][0], points[v][1]};
}

/// Turns a layout so that its sources lie to the left of its sinks.
inline void face_right(const netrel::report::content& page, std::vector<place>& places) {
  const auto first = [&](netrel::report::role wanted) {
    return static_cast<std::size_t>(
        std::find_if(page.nodes.begin(), page.nodes.end(),
                     [&](const netrel::report::node& each) { return each.part == wanted; }) -
        page.nodes.begin());
  };
  const std::size_t source = first(netrel::report::role::source);
  const std::size_t sink = first(netrel::report::role::sink);
  if (std::max(source, sink) == places.size())
    return;
  const place step{places[sink].x - places[source].x, places[sink].y - places[source].y};
  const auto [left, right] = std::minmax_element(
      places.begin(), places.end(), [](const place& a, const place& b) { return a.x < b.x; });
  // If they lie close together, the long side of the layout stays level.
  const bool far_apart = std::hypot(step.x, step.y) > 0.7 * (right->x - left->x);
  const double angle = std::atan2(far_apart ? step.y : 0, step.x);
  for (place& p : places)
    p = {p.x * std::cos(angle) + p.y * std::sin(angle),
         p.y * std::cos(angle) - p.x * std::sin(angle)};
}

/// Cuts the globe at its widest empty band of longitudes, and narrows longitudes as the middle
/// latitude does. Returns the width of the whole globe.
inline double project(std::vector<std::optional<place>>& places) {
  std::vector<double> longitudes;
  std::vector<double> latitudes;
  for (const std::optional<place>& p : places)
    if (p) {
      longitudes.push_back(std::remainder(p->x, 360));
      latitudes.push_back(p->y);
    }
  std::sort(longitudes.begin(), longitudes.end());
  double west = longitudes.front();
  double widest = std::max(30.0, west + 360 - longitudes.back()); // a world map keeps its usual cut
  for (std::size_t i = 1; i < longitudes.size(); ++i)
    if (const double gap = longitudes[i] - longitudes[i - 1]; gap > widest) {
      widest = gap;
      west = longitudes[i];
    }
  const auto [south, north] = std::minmax_element(latitudes.begin(), latitudes.end());
  const double narrowing = std::max(0.3, std::cos((*south + *north) * std::numbers::pi / 360));
  for (std::optional<place>& p : places)
    if (p) {
      const double east = std::remainder(p->x, 360) - west;
      p->x = (east < 0 ? east + 360 : east) * narrowing;
    }
  return 360 * narrowing;
}

/// Sets each node that has no place amid its neighbours that have.
[[nodiscard]] inline std::vector<place> fill_gaps(const topology& connected,
                                                  std::vector<std::optional<place>> known) {
  const adjacency arcs(connected, walk::either_way);
  breadth_first_search search(connected.node_count);
  double spread = 0;
  for (id v = 0; v < connected.node_count; ++v)
    if (known[v]) {
      search.start_at(v);
      const place& first = *known[search.order().front()];
      spread = std::max(spread, std::hypot(known[v]->x - first.x, known[v]->y - first.y));
    }
  search.run(arcs);
  for (const id v : search.order()) {
    if (known[v])
      continue;
    place middle;
    double around = 0;
    for (const adjacency::arc back : arcs[v])
      if (const std::optional<place>& p = known[back.node]) {
        around += 1;
        middle = {middle.x + (p->x - middle.x) / around, middle.y + (p->y - middle.y) / around};
      }
    known[v] = nudged(middle, v, spread / 30);
  }
  std::vector<place> places;
  places.reserve(known.size());
  for (const std::optional<place>& p : known)
    places.push_back(*p);
  return places;
}

struct node_layout {
  std::vector<place> places;
  bool given = false;     ///< Most places are the nodes' own.
  double globe_width = 0; ///< 0 unless it is a map.
};

[[nodiscard]] inline node_layout lay_out(const netrel::report::content& page) {
  topology shape = shape_of(page);
  join_pieces(shape);
  std::vector<std::optional<place>> known;
  std::optional<place> first;
  std::size_t placed = 0;
  bool spread_out = false;
  bool on_globe = page.geographic; // some files call any two coordinates by those names
  for (const netrel::report::node& each : page.nodes) {
    const bool usable = each.at && std::abs(each.at->x) < 1e100 && std::abs(each.at->y) < 1e100;
    known.push_back(usable ? each.at : std::nullopt);
    if (!usable)
      continue;
    first = first.value_or(*each.at);
    ++placed;
    spread_out = spread_out || first->x != each.at->x || first->y != each.at->y;
    on_globe = on_globe && std::abs(each.at->x) <= 360 && std::abs(each.at->y) <= 90;
  }
  if (spread_out && 2 * placed >= page.nodes.size()) {
    const double globe_width = on_globe ? project(known) : 0;
    return {fill_gaps(shape, std::move(known)), true, globe_width};
  }
  std::vector<place> places = pivot_layout(shape);
  if (shape.node_count > 2 && shape.node_count <= most_for_springs)
    relax(shape, places);
  face_right(page, places);
  return {std::move(places)};
}

} // namespace netrel::detail::report
