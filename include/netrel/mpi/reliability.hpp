// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/reliability.hpp>
#include <netrel/mpi/detail/cluster.hpp>
#include <netrel/mpi/detail/gather.hpp>

#include <boost/mpi/communicator.hpp>

#include <utility>
#include <vector>

namespace netrel::mpi {

/// `netrel::reliability` with its samples spread over `ranks`. The first rank alone works on the
/// exact answer and the bounds. Every rank must pass the same arguments, and each gets the answer.
/// A time limit or a stop request on any rank stops the sampling on all.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] result<scalar_t<M>> reliability(const boost::mpi::communicator& ranks, const G& g,
                                              const Q& asked, const M& model,
                                              const netrel::options& options = {}) {
  using T = scalar_t<M>;
  const detail::budget limits(options);
  const detail::cluster all = detail::sampling::cluster_of(ranks);
  result<T> answer = detail::solve(detail::flatten(g, asked, model), limits, all);
  std::vector<T> mine;
  if (all.rank == 0)
    mine = {answer.reliability, answer.unreliability,       answer.lower,
            answer.upper,       answer.unreliability_lower, answer.unreliability_upper};
  const std::vector<T> first = detail::mpi::gather_in_pieces(ranks, std::move(mine)).front();
  const std::vector<double> state =
      all.first_ranks({answer.exact ? 1.0 : 0.0, static_cast<double>(answer.stopped)});
  const bool exact = state[0] > 0;
  return {first[0],
          first[1],
          first[2],
          first[3],
          first[4],
          first[5],
          exact,
          answer.method,
          static_cast<stop_reason>(static_cast<int>(state[1])),
          exact ? std::nullopt : std::move(answer.estimate)};
}

} // namespace netrel::mpi
