// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/flow_paths.hpp>
#include <netrel/flow/detail/flow_problem.hpp>

#include <cstddef>
#include <map>
#include <vector>

namespace netrel {

/// Which nodes add to a path's length, besides its links.
enum class path_length {
  failing_nodes, ///< Those that can fail, as Jansen counts for his network B.
  all_nodes      ///< Its inner nodes too, as for his network A.
};

/// For `jain_gopal`.
struct jain_gopal_settings {
  path_length length = path_length::failing_nodes; ///< What counts towards it.
  std::size_t max_paths = 10'000'000;              ///< Give up beyond so many.
};

/// The index of one link or node.
template <std::copyable Descriptor>
struct jain_gopal_index {
  Descriptor element{}; ///< Which it is.
  double index = 0;     ///< Multiplied by 1000, as Jansen prints it.
};

/// Both lists are in the graph's order.
template <Graph G>
struct jain_gopal_result {
  std::vector<jain_gopal_index<edge_t<G>>> links{};   ///< One for each link.
  std::vector<jain_gopal_index<vertex_t<G>>> nodes{}; ///< One for each node.
};

namespace detail::flow {

/// The index of each element. `chances` are by element too.
template <Scalar T>
[[nodiscard]] std::vector<double> jain_gopal_indices(const topology& graph, const query& ask,
                                                     const std::vector<probability<T>>& chances,
                                                     const budget& limits,
                                                     const jain_gopal_settings& settings) {
  constexpr const char* task = "the Jain-Gopal index";
  require_paths(ask, task);
  // Several sources or sinks stand for an added source and sink, with a link to each terminal.
  const bool ends_added = !ask.is_two_terminal();
  const bool every_node = settings.length == path_length::all_nodes;
  std::vector<unsigned char> counted;
  for (id e = 0; e < count(chances); ++e)
    counted.push_back(e < count(graph.links) || chances[e].q != T(0) || every_node);
  if (!ends_added)
    for (const id end : {ask.sources.front(), ask.targets.front()})
      counted[element_row::of(graph).node(end)] =
          chances[element_row::of(graph).node(end)].q != T(0);

  struct length_class {
    double paths = 0;
    std::vector<double> uses;
  };
  std::map<std::size_t, length_class> classes;
  for_every_path(graph, ask, limits, settings.max_paths, task, [&](const element_path& path) {
    std::size_t length = ends_added ? 2 : 0;
    for (const id element : path)
      length += counted[element];
    length_class& alike = classes[length];
    if (alike.paths++ == 0) {
      limits.require(task, classes.size() * chances.size() * sizeof(double));
      alike.uses.resize(chances.size());
    }
    for (const id element : path)
      ++alike.uses[element];
  });
  classes.erase(0); // a perfect source that is the sink

  constexpr double printed_scale = 1000;
  std::vector<double> indices(chances.size());
  for (const auto& [length, alike] : classes)
    for (id e = 0; e < count(indices); ++e)
      indices[e] +=
          printed_scale * alike.uses[e] / (alike.paths * static_cast<double>(length * length));
  return indices;
}

} // namespace detail::flow

/// Jain and Gopal's structural importance of each link and node: the sum, over the lengths C of
/// the paths, of the share of the paths of that length that use it, divided by C squared. Throws
/// `limit_error` if there are more than `max_paths`.
///
/// Requires a two-terminal or any-to-any question, no hop limit and no shared risks.
/// Complexity: O(nodes + links) for each path.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] jain_gopal_result<G> jain_gopal(const G& g, const Q& asked, const M& model,
                                              const netrel::options& options = {},
                                              const jain_gopal_settings& settings = {}) {
  const detail::budget limits(options);
  const detail::indexed_graph<G> index(g);
  const auto flat = detail::flatten(g, index, asked, model);
  detail::flow::require_independent_paths(flat, "the Jain-Gopal index");
  const std::vector<double> indices = detail::flow::jain_gopal_indices(
      flat.net.graph, flat.ask, detail::in_one_row(flat.net.chances), limits, settings);
  jain_gopal_result<G> found;
  auto next = indices.begin();
  for (const edge_t<G>& link : index.links())
    found.links.push_back({link, *next++});
  for (const vertex_t<G>& node : index.nodes())
    found.nodes.push_back({node, *next++});
  return found;
}

} // namespace netrel
