// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/mpi/detail/cluster.hpp>
#include <netrel/mpi/detail/gather.hpp>

#include <boost/mpi/communicator.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace netrel::mpi {

/// `netrel::all_pairs` with its rows dealt out over `ranks`. Every rank must pass the same
/// arguments, and each gets the whole result, so each needs the memory for it. Limits hold for each
/// rank's own rows. If one rank throws, all do.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] pairs_result<G, scalar_t<M>>
all_pairs(const boost::mpi::communicator& ranks, const G& g, const M& model,
          const netrel::options& options = {}, const pair_settings<vertex_t<G>>& settings = {}) {
  using T = scalar_t<M>;
  const detail::sampling::job shared(options, {}, detail::sampling::cluster_of(ranks));
  const std::size_t size = shared.ranks.size;
  const detail::indexed_graph<G> index(g);
  const bool symmetric = !detail::flatten_network(g, index, model).graph.has_directed_link();
  const std::size_t nodes = index.nodes().size();
  if (nodes < 2)
    throw input_error("the network has no pair of nodes");
  std::vector<detail::id> sources;
  for (const vertex_t<G>& source : settings.sources.empty() ? index.nodes() : settings.sources)
    sources.push_back(index.node_id(source));
  detail::sort_distinct(sources);

  std::vector<T> mine;
  (void)detail::sampling::in_step(shared, [&] {
    constexpr std::size_t copies = 3; // what was gathered, the rows and the result
    if (copies * sources.size() * nodes * sizeof(pair_value<T>) > shared.limits.memory_limit())
      throw shared.limits.stopped("a matrix of all pairs", stop_reason::memory_limit);
    pair_settings<vertex_t<G>> share{.max_hops = settings.max_hops, .worst = 0};
    for (std::size_t row = shared.ranks.rank; row < sources.size(); row += size)
      share.sources.push_back(index.nodes()[sources[row]]);
    if (share.sources.empty())
      return;
    for (const pair_value<T>& value :
         netrel::all_pairs(g, model, shared.limits.rest(), share).values)
      mine.insert(mine.end(),
                  {value.reliability, value.unreliability, value.uncertainty, value.margin});
  });
  const auto by_rank = detail::mpi::gather_in_pieces(ranks, std::move(mine));

  pairs_result<G, T> found{.sinks = index.nodes()};
  detail::analysis::pair_rows<T> rows;
  for (std::size_t row = 0; row < sources.size(); ++row) {
    found.sources.push_back(index.nodes()[sources[row]]);
    const std::vector<T>& sent = by_rank[row % size];
    for (std::size_t column = 0; column < nodes; ++column) {
      const std::size_t at = 4 * (row / size * nodes + column);
      rows.add(pair_value<T>{sent[at], sent[at + 1], sent[at + 2], sent[at + 3]},
               column == sources[row]);
    }
  }
  rows.mean = detail::analysis::mean_of_estimates(rows.values, sources, options.confidence);
  detail::rank_pairs(found, std::move(rows), sources, symmetric, settings.worst, shared.limits);
  return found;
}

} // namespace netrel::mpi
