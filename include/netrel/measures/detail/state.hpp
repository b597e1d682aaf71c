// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/core/scalar.hpp>

#include <boost/graph/compressed_sparse_row_graph.hpp>

#include <concepts>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

// The flat form of a measured network. Link i is arc 2i, from its `from` to its `to`, and, if it is
// two-way, arc 2i + 1 back, so that damage can strike one direction.
namespace netrel::detail::measures {

/// One figure for each element. It takes no memory while all have the default.
template <std::copyable Value>
class column {
public:
  explicit column(id size = 0, Value usual = Value()) : size_(size), usual_(std::move(usual)) {}

  [[nodiscard]] const Value& operator[](id i) const { return given() ? values_[i] : usual_; }
  [[nodiscard]] bool given() const noexcept { return !values_.empty(); }

  void set(id i, const Value& value) {
    if (!given())
      values_.assign(size_, usual_);
    values_[i] = value;
  }

private:
  id size_;
  Value usual_;
  std::vector<Value> values_;
};

/// The figures of all nodes, or of all arcs.
template <Scalar T>
struct figures {
  explicit figures(id size) : chance(size), delay(size, T(0)), capacity(size) {}

  column<probability<T>> chance;
  column<T> delay;
  column<std::optional<T>> capacity; ///< Where one is given. It may be infinite.
};

[[nodiscard]] constexpr id link_of(id arc) noexcept {
  return arc / 2;
}

[[nodiscard]] inline std::pair<id, id> ends_of(const topology& shape, id arc) noexcept {
  const link& l = shape.links[link_of(arc)];
  return arc % 2 == 0 ? std::pair(l.from, l.to) : std::pair(l.to, l.from);
}

/// Each edge's property is the number of its arc.
using arc_graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, id,
                                                     boost::no_property, id, id>;

enum class heading { along, against };

[[nodiscard]] inline arc_graph make_arc_graph(const topology& shape, const std::vector<id>& arcs,
                                              heading way = heading::along) {
  std::vector<std::pair<id, id>> ends(arcs.size());
  for (id i = 0; i < count(arcs); ++i)
    ends[i] = ends_of(shape, way == heading::along ? arcs[i] : arcs[i] ^ 1U);
  return arc_graph(boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), arcs.begin(),
                   shape.node_count);
}

/// What has some chance of working. A loop is left out, and so is an arc at a lost node.
struct survivors {
  std::vector<bool> nodes;
  std::vector<id> arcs; ///< Ascending.
  arc_graph graph;
};

template <Scalar T>
struct state {
  explicit state(topology given)
      : shape(std::move(given)), nodes(shape.node_count), arcs(2 * count(shape.links)),
        parted(shape.links.size()) {}

  topology shape;
  figures<T> nodes;
  figures<T> arcs;
  std::vector<bool> parted; ///< Two-way links whose directions now fail separately.
  std::vector<risk_group> groups;
  std::vector<probability<T>> group_chances;
  bool link_capacities_given = false;
  std::shared_ptr<const survivors> alive;

  [[nodiscard]] id node_count() const noexcept { return shape.node_count; }

  [[nodiscard]] bool has_arc(id arc) const {
    return arc % 2 == 0 || !shape.links[link_of(arc)].directed;
  }

  /// Call after any change of probabilities.
  void find_survivors() {
    const T zero(0);
    std::vector<bool> node_lives(node_count(), true);
    std::vector<bool> link_lost(shape.links.size());
    for (id v = 0; nodes.chance.given() && v < node_count(); ++v)
      node_lives[v] = nodes.chance[v].p > zero;
    for (id g = 0; g < count(groups); ++g) {
      if (group_chances[g].p > zero)
        continue;
      for (const id v : groups[g].nodes)
        node_lives[v] = false;
      for (const id i : groups[g].links)
        link_lost[i] = true;
    }
    std::vector<id> living;
    living.reserve(2 * shape.links.size());
    for (id i = 0; i < count(shape.links); ++i) {
      const link& l = shape.links[i];
      if (l.is_loop() || link_lost[i] || !node_lives[l.from] || !node_lives[l.to])
        continue;
      for (const id arc : {2 * i, 2 * i + 1})
        if (has_arc(arc) && arcs.chance[arc].p > zero)
          living.push_back(arc);
    }
    alive = std::shared_ptr<const survivors>( // make_shared would copy the graph, which cannot move
        new survivors{std::move(node_lives), living, make_arc_graph(shape, living)});
  }
};

/// The surviving arcs as links.
struct joined_arcs {
  topology graph;
  std::vector<id> arc; ///< For each link, the arc that runs from its `from` to its `to`.
};

/// The two arcs of link i become one two-way link where `alike(i)`, and stay one-way elsewhere.
template <Scalar T>
[[nodiscard]] joined_arcs join_arcs(const state<T>& net, std::predicate<id> auto alike) {
  const std::vector<id>& arcs = net.alive->arcs;
  joined_arcs joined{{net.node_count(), {}}, {}};
  joined.graph.links.reserve(net.shape.links.size());
  joined.arc.reserve(net.shape.links.size());
  for (id i = 0; i < count(arcs); ++i) {
    const id arc = arcs[i];
    const bool two_way = i + 1 < count(arcs) && arcs[i + 1] == (arc ^ 1U) && alike(link_of(arc));
    const auto [from, to] = ends_of(net.shape, arc);
    joined.graph.links.push_back({from, to, !two_way});
    joined.arc.push_back(arc);
    i += two_way ? 1 : 0;
  }
  return joined;
}

template <Scalar T>
[[nodiscard]] joined_arcs join_arcs(const state<T>& net) {
  return join_arcs(net, [](id) { return true; });
}

/// Whether `value` is at most `limit`, forgiving the rounding in a sum such as 0.1 + 0.2.
template <Scalar T>
[[nodiscard]] bool within(const T& value, const T& limit) {
  if constexpr (ExactScalar<T>)
    return value <= limit;
  else
    return value <= T(limit * T(T(1) + T(16) * std::numeric_limits<T>::epsilon()));
}

} // namespace netrel::detail::measures
