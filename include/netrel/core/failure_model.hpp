// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/graph.hpp>
#include <netrel/core/probability.hpp>

#include <boost/property_map/property_map.hpp>

#include <concepts>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel {
namespace detail {

/// The scalar that goes with a property map's value type.
template <class Value>
struct scalar_for {};
template <Scalar T>
struct scalar_for<T> {
  using type = T;
};
template <Scalar T>
struct scalar_for<probability<T>> {
  using type = T;
};
template <std::integral T>
struct scalar_for<T> {
  using type = double;
};

template <class Value>
concept HasScalar = requires {
  typename scalar_for<Value>::type;
};

template <class Map>
using map_value_t = std::remove_cvref_t<typename boost::property_traits<Map>::value_type>;

template <class Map, class Key>
concept ReadableMap = requires {
  typename map_value_t<Map>;
}
&&((std::is_pointer_v<Map> && std::integral<Key>) ||
   requires(const Map& map, const Key& key) { get(map, key); });

/// `get(map, key)`, for plain pointers too, which argument-dependent lookup misses.
template <std::copyable Key, ReadableMap<Key> Map>
[[nodiscard]] map_value_t<Map> value_at(const Map& map, const Key& key) {
  if constexpr (std::is_pointer_v<Map>)
    return map[key];
  else
    return get(map, key);
}

/// Stands for a part of a failure model that was not given.
struct absent {};

} // namespace detail

/// A readable property map whose values are scalars (the chance of working) or `probability<T>`.
template <class Map, class Key>
concept ProbabilityMap =
    detail::ReadableMap<Map, Key> && detail::HasScalar<detail::map_value_t<Map>>;

/// A property map that gives every key the same value, as in `netrel::uniform(0.99)`.
template <std::copyable Value>
struct uniform {
  using key_type = detail::absent;                   ///< Any key will do.
  using value_type = Value;                          ///< The type of the one value.
  using reference = const Value&;                    ///< What `get` returns.
  using category = boost::readable_property_map_tag; ///< It can only be read.

  /// Maps every key to `every`.
  explicit uniform(Value every) : value(std::move(every)) {}

  /// The value, whatever the key.
  friend reference get(const uniform& map, const std::copyable auto& /*key*/) { return map.value; }

  Value value; ///< That of every key.
};

/// Reads the values of a property map as chances of failing, with no loss of small ones.
template <std::copy_constructible Map>
struct failure_probabilities {
  /// The type of the values of `Map`, or `double` for integers.
  using scalar_type = typename detail::scalar_for<detail::map_value_t<Map>>::type;
  using key_type = typename boost::property_traits<Map>::key_type; ///< That of `Map`.
  using value_type = probability<scalar_type>;                     ///< Both p and q.
  using reference = value_type;                                    ///< What `get` returns.
  using category = boost::readable_property_map_tag;               ///< It can only be read.

  /// `chances` is a readable property map.
  explicit failure_probabilities(Map chances) : map(std::move(chances)) {}

  /// The probability of the element `key`.
  template <std::copyable Key>
  friend value_type get(const failure_probabilities& self, const Key& key) {
    return fails_with(static_cast<scalar_type>(detail::value_at(self.map, key)));
  }

  Map map; ///< The chances of failing.
};

/// Elements that fail together, such as the links in one duct. A member works only if it and all
/// of its groups do. Groups are independent of one another, and may overlap.
template <Graph G, Scalar T>
struct shared_risk {
  probability<T> chance{};          ///< That the group works, and that it fails.
  std::vector<edge_t<G>> links{};   ///< Its links.
  std::vector<vertex_t<G>> nodes{}; ///< Its nodes.
};

/// How a graph's elements fail, where link probabilities do not tell all. Every function that
/// takes a map of link probabilities takes this in its place:
///
///     netrel::failure_model(link_p).with_nodes(node_p).with_directed(one_way)
template <std::copy_constructible Links, std::copy_constructible Nodes = detail::absent,
          std::copy_constructible Directed = detail::absent,
          std::copy_constructible Risks = detail::absent>
struct failure_model {
  /// Give `link_map`, and add the other parts with the functions below. Each of them returns a
  /// copy. The method that takes the model checks its probabilities.
  explicit failure_model(Links link_map, Nodes node_map = {}, Directed directed_map = {},
                         Risks groups = {})
      : links(std::move(link_map)), nodes(std::move(node_map)), directed(std::move(directed_map)),
        risks(std::move(groups)) {}

  /// Nodes fail too. Without this they are perfect.
  template <std::copy_constructible Map>
  [[nodiscard]] auto with_nodes(Map map) const {
    return failure_model<Links, Map, Directed, Risks>(links, std::move(map), directed, risks);
  }

  /// Makes the graph mixed: an edge that maps to true leads only from its source to its target,
  /// and one that maps to false is one link that works, or fails, both ways.
  template <std::copy_constructible Map>
  [[nodiscard]] auto with_directed(Map map) const {
    return failure_model<Links, Nodes, Map, Risks>(links, nodes, std::move(map), risks);
  }

  /// Adds groups of links and nodes that fail together.
  template <Graph G, Scalar T>
  [[nodiscard]] auto with_shared_risks(std::vector<shared_risk<G, T>> groups) const {
    return failure_model<Links, Nodes, Directed, std::vector<shared_risk<G, T>>>(
        links, nodes, directed, std::move(groups));
  }

  Links links;       ///< A `ProbabilityMap` of the edges.
  Nodes nodes;       ///< A `ProbabilityMap` of the vertices, if one was given.
  Directed directed; ///< A map from edges to `bool`, if one was given.
  Risks risks;       ///< A vector of `shared_risk`, if one was given.
};

namespace detail {

template <class Part>
concept Absent = std::same_as<Part, absent>;

template <class M, class G>
concept FullModelFor = requires(const M& model) {
  requires ProbabilityMap<decltype(model.links), edge_t<G>>;
  requires Absent<decltype(model.nodes)> || ProbabilityMap<decltype(model.nodes), vertex_t<G>>;
  requires Absent<decltype(model.directed)> || ReadableMap<decltype(model.directed), edge_t<G>>;
  model.risks;
};

template <class M>
struct link_map_of {
  using type = M;
};
template <class Links, class... Rest>
struct link_map_of<failure_model<Links, Rest...>> {
  using type = Links;
};

/// What the link probabilities are given in, scalar or not. Constraining it comes before any choice
/// between alternatives, so that a compiler tells which operation it lacks.
template <class M>
struct meant_scalar {
  using type = double; // M is no map, and other constraints say so
};
/// @cond
template <class M>
  requires requires {
    typename map_value_t<typename link_map_of<M>::type>;
  }
struct meant_scalar<M> {
  using value = map_value_t<typename link_map_of<M>::type>;
  using type = typename std::conditional_t<HasScalar<value>, scalar_for<value>,
                                           std::type_identity<value>>::type;
};
/// @endcond

template <class M>
using meant_scalar_t = typename meant_scalar<M>::type;

/// Clang forms a function's signature before it checks the constraints. With a stand-in for a wrong
/// scalar it gets as far as those, which name the fault.
template <class Value>
using scalar_or_stand_in_t =
    typename std::conditional_t<HasScalar<Value>, scalar_for<Value>, scalar_for<double>>::type;

} // namespace detail

/// A map of link probabilities for graph type `G`, or a `failure_model` built on one.
template <class M, class G>
concept FailureModelFor = Scalar<detail::meant_scalar_t<M>> &&
    (ProbabilityMap<M, edge_t<G>> || detail::FullModelFor<M, G>);

/// The scalar of a failure model, which is that of its link probabilities.
template <class M>
using scalar_t =
    detail::scalar_or_stand_in_t<detail::map_value_t<typename detail::link_map_of<M>::type>>;

} // namespace netrel
