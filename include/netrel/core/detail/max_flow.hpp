// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/id_map.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/detail/residual_graph.hpp>

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/property_map/property_map.hpp>

#include <algorithm>
#include <concepts>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel::detail {

/// A signed integer, floating-point or multiprecision type.
template <class C>
concept FlowCapacity =
    std::regular<C> && std::totally_ordered<C> && std::numeric_limits<C>::is_signed;

/// A multiprecision number with a greatest value. Boost's algorithm seeks a bottleneck downwards
/// from `numeric_limits::max()`, which is 0 for a rational.
template <FlowCapacity C>
struct topped_number {
  topped_number() = default;
  topped_number(int whole) : value(whole) {} // implicit, since the algorithm mixes in a literal 0
  explicit topped_number(C given, bool greatest = false) : value(std::move(given)), top(greatest) {}
  explicit operator bool() const { return top || value != C(0); }

  using self = topped_number;
  self& operator+=(const self& b) { return *this = *this + b; }
  friend self operator+(const self& a, const self& b) { return self(C(a.value + b.value)); }
  friend self operator-(const self& a, const self& b) { return self(C(a.value - b.value)); }
  friend bool operator<(const self& a, const self& b) {
    return !a.top && (b.top || a.value < b.value);
  }
  friend bool operator>(const self& a, const self& b) { return b < a; }
  friend bool operator>=(const self& a, const self& b) { return !(a < b); }
  friend bool operator==(const self&, const self&) = default;

  C value = C(0);
  bool top = false;
};

} // namespace netrel::detail

template <netrel::detail::FlowCapacity C>
struct std::numeric_limits<netrel::detail::topped_number<C>> : std::numeric_limits<C> {
  static auto max() { return netrel::detail::topped_number<C>(C(0), true); }
};

namespace netrel::detail {

/// Whether nodes can have capacities. It doubles the graph, so ask only if some do.
enum class node_capacities { no, yes };

/// The links and nodes of a cut, each in ascending order.
struct element_cut {
  std::vector<id> links{};
  std::vector<id> nodes{};
};

/// Maximum flows and minimum cuts on one mixed topology, by Boost's Boykov-Kolmogorov algorithm.
/// Capacities start unlimited and may change between solves. An undirected link carries its
/// capacity in either direction; a node's capacity holds at the sources and sinks too.
/// Capacities must not be negative, and eight times their sum must fit in `C`.
template <FlowCapacity C>
class max_flow {
public:
  explicit max_flow(const topology& graph, node_capacities limited_nodes = node_capacities::no)
      : links_(graph.links), node_count_(graph.node_count),
        exit_offset_(limited_nodes == node_capacities::yes ? graph.node_count : 0),
        limits_(links_.size() + exit_offset_), arcs_of_(limits_.size(), {no_id, no_id}) {
    lay_out_arcs();
  }

  /// `std::nullopt` and infinity both mean unlimited; 0 removes the link.
  void set_link_capacity(id link, std::optional<C> capacity) {
    if constexpr (std::numeric_limits<C>::has_infinity)
      if (capacity == std::numeric_limits<C>::infinity())
        capacity.reset();
    limits_[link] = std::move(capacity);
    changed_ = true;
  }

  /// Likewise. Requires `node_capacities::yes`.
  void set_node_capacity(id node, std::optional<C> capacity) {
    set_link_capacity(count(links_) + node, std::move(capacity));
  }

  /// The greatest flow from all of `sources` to all of `sinks`, or nothing if it is unlimited.
  /// Each list must be distinct. After an unlimited flow the queries below mean nothing.
  std::optional<C> solve(std::span<const id> sources, std::span<const id> sinks) {
    if (std::exchange(changed_, false))
      load_capacities();
    if (exit_offset_ == 0)
      for (const id source : sources)
        if (std::find(sinks.begin(), sinks.end(), source) != sinks.end())
          return std::nullopt;
    attach_terminals(sources, sinks);
    const id root = num_vertices(graph_) - 2;
    C flow = plain(boost::boykov_kolmogorov_max_flow(
        graph_, id_map(capacity_), id_map(residual_), id_map(graph_.reverse), id_map(parent_),
        id_map(side_), id_map(depth_), boost::typed_identity_property_map<id>(), root, root + 1));
    if (C(flow - finite_total_) > C(finite_total_ / C(2)))
      return std::nullopt;
    return flow;
  }

  std::optional<C> solve(id source, id sink) { return solve({&source, 1}, {&sink, 1}); }

  /// The last solve's net flow from the link's `from` to its `to`; negative if it runs backwards.
  [[nodiscard]] C link_flow(id link) const {
    const auto [forward, backward] = arcs_of_[link];
    if (forward == no_id)
      return C(0);
    if (backward == graph_.reverse[forward])
      return plain(capacity_[forward] - residual_[forward]);
    const amount& along = residual_[graph_.reverse[forward]];
    return backward == no_id ? plain(along) : plain(along - residual_[graph_.reverse[backward]]);
  }

  /// Whether more flow could still arrive at the node.
  [[nodiscard]] bool on_source_side(id node) const { return side_[node] == boost::black_color; }

  /// The minimum cut nearest to the sources. It includes the elements of capacity 0 that cross it.
  [[nodiscard]] element_cut min_cut() const {
    const auto crosses = [&](id arc) {
      return arc != no_id && on_source_side(source(arc, graph_)) &&
             !on_source_side(target(arc, graph_));
    };
    element_cut cut;
    for (id i = 0; i < count(arcs_of_); ++i) {
      if (!crosses(arcs_of_[i].first) && !crosses(arcs_of_[i].second))
        continue;
      if (i < count(links_))
        cut.links.push_back(i);
      else
        cut.nodes.push_back(i - count(links_));
    }
    return cut;
  }

private:
  using amount = std::conditional_t<std::is_arithmetic_v<C>, C, topped_number<C>>;

  [[nodiscard]] static C plain(const amount& number) {
    if constexpr (std::is_arithmetic_v<C>)
      return number;
    else
      return number.value;
  }

  /// A node with a capacity is an entry, numbered as the node is, and an exit, joined by an arc.
  [[nodiscard]] id exit_of(id node) const noexcept { return node + exit_offset_; }

  /// Calls `visit(slot, tail, head)` for each arc that is to have a reverse arc of its own.
  void for_each_arc(std::invocable<id&, id, id> auto visit) {
    for (id node = 0; node < exit_offset_; ++node)
      visit(arcs_of_[links_.size() + node].first, node, exit_of(node));
    for (id i = 0; i < count(links_); ++i) {
      const link& l = links_[i];
      if (l.is_loop())
        continue;
      visit(arcs_of_[i].first, exit_of(l.from), l.to);
      if (!l.directed && exit_offset_ != 0)
        visit(arcs_of_[i].second, exit_of(l.to), l.from);
    }
  }

  void lay_out_arcs() {
    const id vertex_count = exit_of(node_count_) + 2; // the last two are the roots of the search
    std::vector<link> arcs;
    arcs.reserve(limits_.size());
    for_each_arc([&](id&, id tail, id head) { arcs.push_back({tail, head, true}); });
    const std::vector<id> places = graph_.lay_out(vertex_count, arcs);
    auto place = places.begin();
    for_each_arc([&](id& slot, id, id) { slot = *place++; });
    inner_arcs_ = num_edges(graph_);
    resize_arcs(inner_arcs_ + 4);
    if (exit_offset_ == 0)
      for (id i = 0; i < count(links_); ++i)
        if (!links_[i].directed && !links_[i].is_loop())
          arcs_of_[i].second = graph_.reverse[arcs_of_[i].first];
    parent_.resize(vertex_count);
    side_.resize(vertex_count);
    depth_.resize(vertex_count);
  }

  void resize_arcs(id arcs) {
    graph_.head.resize(arcs);
    graph_.reverse.resize(arcs);
    capacity_.resize(arcs);
    residual_.resize(arcs);
  }

  /// Twice the sum of the limits stands in for no limit: no finite cut can include it.
  void load_capacities() {
    C total(0);
    for (const std::optional<C>& limit : limits_)
      if (limit)
        total += *limit;
    finite_total_ = total;
    unlimited_ = amount(total > C(0) ? C(total + total) : C(1));
    for (id i = 0; i < count(limits_); ++i)
      for (const id arc : {arcs_of_[i].first, arcs_of_[i].second})
        if (arc != no_id)
          capacity_[arc] = limits_[i] ? amount(*limits_[i]) : unlimited_;
  }

  /// The search starts from roots of its own even for one pair, because Boost's shortcut for paths
  /// of one or two arcs leaves their reverse arcs unset. No flow ever returns to a root, so the
  /// terminals' rows need not list the arcs that join them to it.
  void attach_terminals(std::span<const id> sources, std::span<const id> sinks) {
    const id root = num_vertices(graph_) - 2;
    const id terminals = count(sources) + count(sinks);
    resize_arcs(inner_arcs_ + 2 * terminals);
    id listed = inner_arcs_;
    for (const id source : sources) {
      graph_.pair_arcs(listed, listed + terminals, root, source);
      capacity_[listed + terminals] = amount(0);
      capacity_[listed++] = unlimited_;
    }
    graph_.first[root + 1] = listed;
    for (const id sink : sinks) {
      graph_.pair_arcs(listed, listed + terminals, root + 1, exit_of(sink));
      capacity_[listed + terminals] = unlimited_;
      capacity_[listed++] = amount(0);
    }
    graph_.first[root + 2] = listed;
  }

  std::vector<link> links_;
  id node_count_;
  id exit_offset_;
  std::vector<std::optional<C>> limits_;   // links, then nodes
  std::vector<std::pair<id, id>> arcs_of_; // likewise: forward, and backward if undirected
  bool changed_ = true;
  C finite_total_ = C(0);
  amount unlimited_ = amount(1);
  id inner_arcs_ = 0;
  residual_graph graph_;
  std::vector<amount> capacity_;
  std::vector<amount> residual_;
  std::vector<id> parent_;
  std::vector<boost::default_color_type> side_;
  std::vector<long> depth_;
};

} // namespace netrel::detail
