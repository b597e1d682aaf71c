// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/detail/elements.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

// Which nodes are named on the map, and where their names go.
namespace netrel::detail::report {

struct label {
  std::size_t node = 0;
  std::string text;
  netrel::report::place offset; ///< From the node to the middle of the text.
};

/// Terminals first, and then the nodes at the links that matter most.
[[nodiscard]] inline std::vector<std::size_t>
nodes_worth_naming(const netrel::report::content& page, const heat_scale& scale) {
  std::vector<double> interest(page.nodes.size());
  for (const netrel::report::link& l : page.links)
    for (const std::size_t end : {l.source, l.target})
      interest[end] = std::max(interest[end], scale.heat(l.weight));
  for (std::size_t v = 0; v < interest.size(); ++v)
    interest[v] = page.nodes[v].part != netrel::report::role::none
                      ? 2
                      : std::max(interest[v], scale.heat(page.nodes[v].weight));
  std::vector<std::size_t> order(interest.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return interest[a] > interest[b]; });
  if (order.size() > 70)
    order.resize(14);
  return order;
}

/// At most 24 characters of a name, and about how many there are.
[[nodiscard]] inline std::pair<std::string, double> short_label(const std::string& name) {
  double characters = 0;
  for (std::size_t i = 0; i < name.size(); ++i)
    if (!io::is_continuation(name[i]) && ++characters > 24)
      return {name.substr(0, i) + glyph::ellipsis, characters};
  return {name, characters};
}

/// Above, below, right and left of a node, with the side that its links leave freest first.
[[nodiscard]] inline std::array<netrel::report::place, 4>
sides_of(const netrel::report::content& page, const std::vector<netrel::report::place>& places,
         std::size_t node) {
  const auto crowding = [&](const netrel::report::place& side) {
    double nearest = 0; // the cosine of the least angle to a link
    for (const netrel::report::link& l : page.links)
      if ((l.source == node) != (l.target == node)) {
        const netrel::report::place& other = places[l.source == node ? l.target : l.source];
        const netrel::report::place step{other.x - places[node].x, other.y - places[node].y};
        nearest = std::max(nearest, (step.x * side.x + step.y * side.y) /
                                        std::max(1e-9, std::hypot(step.x, step.y)));
      }
    return std::round(8 * nearest);
  };
  std::array<netrel::report::place, 4> sides{{{0, -1}, {0, 1}, {1, 0}, {-1, 0}}};
  std::stable_sort(sides.begin(), sides.end(),
                   [&](const netrel::report::place& a, const netrel::report::place& b) {
                     return crowding(a) < crowding(b);
                   });
  return sides;
}

/// A name that would cover another, or a named node, on every side is left out.
[[nodiscard]] inline std::vector<label>
place_labels(const netrel::report::content& page, const heat_scale& scale,
             const std::vector<netrel::report::place>& places, const std::vector<double>& sizes) {
  using netrel::report::place;
  struct box {
    place centre;
    place half;
  };
  const std::vector<std::size_t> named = nodes_worth_naming(page, scale);
  std::vector<box> taken;
  taken.reserve(2 * named.size());
  for (const std::size_t v : named)
    taken.push_back({places[v], {sizes[v], sizes[v]}});
  std::vector<label> labels;
  for (const std::size_t v : named) {
    const auto [text, characters] = short_label(page.nodes[v].name);
    const place half{
        characters * (page.nodes[v].part == netrel::report::role::none ? 3.7 : 4.6) + 1, 7};
    for (const place side : sides_of(page, places, v)) {
      const place offset{side.x * (sizes[v] + half.x + 5), side.y * (sizes[v] + half.y + 4)};
      const place centre{places[v].x + offset.x, places[v].y + offset.y};
      if (std::none_of(taken.begin(), taken.end(), [&](const box& other) {
            return std::abs(other.centre.x - centre.x) < other.half.x + half.x &&
                   std::abs(other.centre.y - centre.y) < other.half.y + half.y;
          })) {
        taken.push_back({centre, half});
        labels.push_back({v, text, offset});
        break;
      }
    }
  }
  return labels;
}

} // namespace netrel::detail::report
