// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/measures/detail/state.hpp>

#include <concepts>
#include <limits>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace netrel {

/// A readable property map of delays or capacities. Its values may be `std::optional<T>`, where
/// an empty one is not given.
template <class Map, class Key, class T>
concept FigureMap = detail::ReadableMap<Map, Key> &&
    (std::same_as<detail::map_value_t<Map>, std::optional<T>> ||
     std::constructible_from<T, detail::map_value_t<Map>>);

/// What a change strikes.
enum class network_part {
  node,        ///< The whole of `node`.
  transmitter, ///< The outward direction of every link at `node`.
  receiver,    ///< The inward direction of every link at `node`.
  link,        ///< The whole of each link that leads from `node` to `far_node`.
  one_way,     ///< Only that direction of those links.
  both_ways    ///< Every link between the two, whichever way it leads.
};

/// One change to a network. What is left unset keeps its value. An event is a list of these.
template <Graph G, Scalar T = double>
struct network_change {
  network_part part = network_part::node; ///< What is changed.
  vertex_t<G> node{};                     ///< The node, or the link's first end.
  vertex_t<G> far_node{};                 ///< The link's other end.
  std::optional<edge_t<G>> link{};        ///< Spares all other links, such as parallel ones.
  bool remove = false;                    ///< The same as a probability of 0.
  std::optional<probability<T>> chance{}; ///< The new chance of working.
  std::optional<T> delay{};               ///< The new delay.
  std::optional<T> capacity{};            ///< The new capacity.
};

namespace detail::measures {

struct access;

enum class figure { delay, capacity };

/// Throws `input_error` unless the figure is zero or more. Only a capacity may be infinite.
template <Scalar T>
void check_figure(const T& value, figure kind, std::invocable auto name) {
  bool usable = value >= T(0); // false for NaN
  if constexpr (std::numeric_limits<T>::has_infinity)
    usable = usable && (kind == figure::capacity || value < std::numeric_limits<T>::infinity());
  if (usable)
    return;
  std::ostringstream message;
  message << name() << (kind == figure::delay ? " has delay " : " has capacity ")
          << approximate(value)
          << (kind == figure::delay ? "; a delay must be finite and not negative"
                                    : "; a capacity must not be negative");
  throw input_error(message.str());
}

} // namespace detail::measures

/// A graph's shape, with the probabilities, delays and capacities of its links and nodes. All
/// measures are taken on one of these:
///
///     netrel::measured_network(g, link_p).with_link_delays(d).with_node_delays(e)
///
/// It is an immutable copy, safe to share between threads, that speaks in the graph's descriptors.
/// Making one takes O(n + m), and so does each `with_` call. An element of probability 0 counts
/// as removed. Delays are 0, meaning instant, until given. Where an element has no capacity it
/// has 1 / delay, except that nodes are unlimited once link capacities are given.
template <Graph G, Scalar T = double>
class measured_network {
public:
  using change = network_change<G, T>; ///< One step of an event.

  /// Nothing fails.
  explicit measured_network(const G& g)
      : index_(std::make_shared<const detail::indexed_graph<G>>(g)), state_(index_->shape()) {
    state_.find_survivors();
  }

  /// The model also tells which links of a mixed graph are one-way.
  template <FailureModelFor<G> M>
  measured_network(const G& g, const M& model)
      : index_(std::make_shared<const detail::indexed_graph<G>>(g)), state_(index_->shape()) {
    detail::network<T> flat = detail::flatten_network(g, *index_, model);
    state_.shape = std::move(flat.graph);
    state_.groups = std::move(flat.groups);
    state_.group_chances = std::move(flat.chances.groups);
    for (id arc = 0; arc < 2 * detail::count(links()); ++arc)
      state_.arcs.chance.set(arc, flat.chances.links[detail::measures::link_of(arc)]);
    for (id v = 0; v < state_.node_count(); ++v)
      if (flat.chances.nodes[v].q > T(0))
        state_.nodes.chance.set(v, flat.chances.nodes[v]);
    state_.find_survivors();
  }

  /// These four throw `input_error`, naming the element, for a negative value.
  template <FigureMap<edge_t<G>, T> Map>
  [[nodiscard]] measured_network with_link_delays(const Map& map) const {
    measured_network next = *this;
    read_links(map, figure::delay, next.state_.arcs.delay);
    return next;
  }

  /// A copy with these delays at the nodes.
  template <FigureMap<vertex_t<G>, T> Map>
  [[nodiscard]] measured_network with_node_delays(const Map& map) const {
    measured_network next = *this;
    read_nodes(map, figure::delay, next.state_.nodes.delay);
    return next;
  }

  /// A copy with these capacities on the links.
  template <FigureMap<edge_t<G>, T> Map>
  [[nodiscard]] measured_network with_link_capacities(const Map& map) const {
    measured_network next = *this;
    read_links(map, figure::capacity, next.state_.arcs.capacity);
    next.state_.link_capacities_given = true;
    return next;
  }

  /// A copy with these capacities at the nodes.
  template <FigureMap<vertex_t<G>, T> Map>
  [[nodiscard]] measured_network with_node_capacities(const Map& map) const {
    measured_network next = *this;
    read_nodes(map, figure::capacity, next.state_.nodes.capacity);
    return next;
  }

  /// The network after an event, whose changes apply in order. Once one direction of a two-way
  /// link is given a probability of its own, the two directions fail independently.
  /// Throws `unknown_element` if a change names no element. O(n + m), plus a degree for each.
  [[nodiscard]] measured_network after(const std::vector<change>& event) const {
    measured_network next = *this;
    const detail::adjacency links_at(state_.shape, detail::walk::either_way);
    for (const change& made : event)
      next.apply(made, links_at);
    next.state_.find_survivors();
    return next;
  }

  /// In the graph's own order, which is that of the rows and columns of every matrix.
  [[nodiscard]] const std::vector<vertex_t<G>>& nodes() const noexcept { return index_->nodes(); }
  /// In the graph's own order.
  [[nodiscard]] const std::vector<edge_t<G>>& links() const noexcept { return index_->links(); }

  /// Whether any link or node has been given one.
  [[nodiscard]] bool has_delays() const noexcept {
    return state_.arcs.delay.given() || state_.nodes.delay.given();
  }
  /// Whether any link or node was given a capacity.
  [[nodiscard]] bool has_capacities() const noexcept {
    return state_.arcs.capacity.given() || state_.nodes.capacity.given();
  }

private:
  friend struct detail::measures::access;
  using id = detail::id;
  using figure = detail::measures::figure;

  template <std::copyable Key, FigureMap<Key, T> Map>
  [[nodiscard]] static std::optional<T> figure_at(const Map& map, const Key& key) {
    if constexpr (std::same_as<detail::map_value_t<Map>, std::optional<T>>)
      return detail::value_at(map, key);
    else
      return static_cast<T>(detail::value_at(map, key));
  }

  template <std::copyable Value>
  void read_links(const FigureMap<edge_t<G>, T> auto& map, figure kind,
                  detail::measures::column<Value>& into) const {
    for (id i = 0; i < detail::count(links()); ++i) {
      const std::optional<T> value = figure_at(map, links()[i]);
      if (!value)
        continue;
      detail::measures::check_figure(*value, kind, [&] { return "link " + index_->link_name(i); });
      into.set(2 * i, *value);
      into.set(2 * i + 1, *value);
    }
  }

  template <std::copyable Value>
  void read_nodes(const FigureMap<vertex_t<G>, T> auto& map, figure kind,
                  detail::measures::column<Value>& into) const {
    for (id v = 0; v < state_.node_count(); ++v) {
      const std::optional<T> value = figure_at(map, nodes()[v]);
      if (!value)
        continue;
      detail::measures::check_figure(*value, kind, [&] { return "node " + index_->node_name(v); });
      into.set(v, *value);
    }
  }

  static void assign(detail::measures::figures<T>& into, id i, const change& made) {
    if (made.remove || made.chance)
      into.chance.set(i, made.remove ? detail::never<T>() : *made.chance);
    if (made.delay)
      into.delay.set(i, *made.delay);
    if (made.capacity)
      into.capacity.set(i, made.capacity);
  }

  void apply(const change& made, const detail::adjacency& links_at) {
    const id node = index_->node_id(made.node);
    const auto name = [&] { return "a change at node " + index_->node_name(node); };
    if (made.chance)
      detail::check_probability(*made.chance, name);
    if (made.delay)
      detail::measures::check_figure(*made.delay, figure::delay, name);
    if (made.capacity)
      detail::measures::check_figure(*made.capacity, figure::capacity, name);
    if (made.part == network_part::node)
      return assign(state_.nodes, node, made);

    const bool at_node =
        made.part == network_part::transmitter || made.part == network_part::receiver;
    const id far_node = at_node ? detail::no_id : index_->node_id(made.far_node);
    bool found = at_node || (node == far_node && has_loop(node));
    for (const detail::adjacency::arc out : links_at[node])
      if ((at_node || out.node == far_node) && (!made.link || links()[out.link] == *made.link))
        found = strike(2 * out.link + (state_.shape.links[out.link].from == node ? 0 : 1), made) ||
                found;
    if (!found)
      throw unknown_element("no link leads from " + index_->node_name(node) + " to " +
                            index_->node_name(far_node));
  }

  /// Changes the link whose arc `outward` leaves the change's node, if the change concerns it.
  bool strike(id outward, const change& made) {
    const id arc = made.part == network_part::receiver ? outward ^ 1U : outward;
    if (made.part != network_part::both_ways && !state_.has_arc(arc))
      return false;
    const bool whole = made.part == network_part::link || made.part == network_part::both_ways;
    assign(state_.arcs, arc, made);
    if (whole)
      assign(state_.arcs, arc ^ 1U, made);
    if (made.remove || made.chance)
      state_.parted[detail::measures::link_of(arc)] = !whole;
    return true;
  }

  [[nodiscard]] bool has_loop(id node) const {
    for (const detail::link& l : state_.shape.links)
      if (l.from == node && l.to == node)
        return true;
    return false;
  }

  std::shared_ptr<const detail::indexed_graph<G>> index_;
  detail::measures::state<T> state_;
};

/// Takes the scalar from the failure model.
template <Graph G, FailureModelFor<G> M>
measured_network(const G&, const M&) -> measured_network<G, scalar_t<M>>;

namespace detail::measures {

struct access {
  template <Graph G, Scalar T>
  [[nodiscard]] static const state<T>& flat(const measured_network<G, T>& net) noexcept {
    return net.state_;
  }

  template <Graph G, Scalar T>
  [[nodiscard]] static const indexed_graph<G>& index(const measured_network<G, T>& net) noexcept {
    return *net.index_;
  }
};

/// The descriptors at the given positions.
template <std::copyable Descriptor>
[[nodiscard]] std::vector<Descriptor> pick(const std::vector<Descriptor>& all,
                                           const std::vector<id>& positions) {
  std::vector<Descriptor> picked;
  picked.reserve(positions.size());
  for (const id position : positions)
    picked.push_back(all[position]);
  return picked;
}

} // namespace detail::measures
} // namespace netrel

/// It is no graph. Said outright, because Clang looks at these traits in the overloads for graphs
/// before it checks their constraints, and the general ones are a hard error.
template <netrel::Graph G, netrel::Scalar T>
struct boost::graph_traits<netrel::measured_network<G, T>> {};
