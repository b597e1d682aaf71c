// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/element_set.hpp>
#include <netrel/flow/detail/flow_paths.hpp>
#include <netrel/flow/detail/flow_problem.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace netrel {

/// For `count_paths` and `list_paths`.
struct path_settings {
  std::size_t max_paths = 1'000'000; ///< Give up beyond so many.
};

namespace detail::flow {

template <Graph G, Scalar T>
[[nodiscard]] route<G, probability<T>> describe_path(const indexed_graph<G>& index,
                                                     const element_path& path,
                                                     const std::vector<probability<T>>& chances) {
  route<G, probability<T>> told{{}, path_chance(path, chances)};
  const id links = count(index.links());
  for (const id element : path)
    if (element < links)
      told.links.push_back(index.links()[element]);
    else
      told.nodes.push_back(index.nodes()[element - links]);
  return told;
}

} // namespace detail::flow

/// The number of simple paths from a source to a sink, or nothing if there are more than
/// `max_paths` or a limit ends the count. Parallel links make separate paths.
///
/// Requires a two-terminal or any-to-any question and no hop limit.
/// Complexity: O(nodes + links) for each path.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] std::optional<std::size_t> count_paths(const G& g, const Q& asked, const M& model,
                                                     const netrel::options& options = {},
                                                     const path_settings& settings = {}) {
  const detail::budget limits(options);
  const auto flat = detail::flatten(g, asked, model);
  detail::flow::require_paths(flat.ask, "counting paths");
  std::size_t paths = 0;
  const stop_reason ended = detail::flow::for_each_path(
      flat.net.graph, flat.ask, limits, settings.max_paths, [&](const auto&) { ++paths; });
  return ended == stop_reason::finished ? std::optional(paths) : std::nullopt;
}

/// Every simple path from a source to a sink, the most reliable first. Throws `limit_error` if
/// there are more than `max_paths`.
///
/// Requires a two-terminal or any-to-any question, no hop limit and no shared risks.
/// Complexity: O(nodes + links) for each path, and a sort.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] std::vector<route<G, probability<scalar_t<M>>>>
list_paths(const G& g, const Q& asked, const M& model, const netrel::options& options = {},
           const path_settings& settings = {}) {
  using path_type = route<G, probability<scalar_t<M>>>;
  constexpr const char* task = "listing paths";
  const detail::budget limits(options);
  const detail::indexed_graph<G> index(g);
  const auto flat = detail::flatten(g, index, asked, model);
  detail::flow::require_independent_paths(flat, task);
  const auto chances = detail::in_one_row(flat.net.chances);
  std::vector<path_type> paths;
  std::size_t bytes = 0;
  detail::pacer sorting(limits);
  detail::flow::for_every_path(flat.net.graph, flat.ask, limits, settings.max_paths, task,
                               [&](const detail::element_path& path) {
                                 bytes += 2 * sizeof(path_type) + path.size() * sizeof(edge_t<G>);
                                 limits.require(task, bytes);
                                 paths.push_back(detail::flow::describe_path(index, path, chances));
                               });
  std::stable_sort(paths.begin(), paths.end(), [&](const path_type& a, const path_type& b) {
    sorting.require(task);
    return a.value.p != b.value.p ? a.value.p > b.value.p : a.value.q < b.value.q;
  });
  return paths;
}

} // namespace netrel
