// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/reduce/detail/compact.hpp>
#include <netrel/reduce/detail/extraction.hpp>

namespace netrel::detail::reduce {

/// The source, or else the first terminal.
[[nodiscard]] inline id root_of(const query& ask) {
  return ask.sources.empty() ? ask.targets.front() : ask.sources.front();
}

/// Discards the links that lie on no walk that the question counts, and returns how many; or
/// `no_id` if some terminal is out of reach. What is left is connected. Not for `reach_any`.
[[nodiscard]] NETREL_DECL id discard_out_of_reach(topology& graph, const query& ask);

/// Removes what is out of reach, or finds the question hopeless. True if anything changed.
template <Semiring T>
bool prune(problem<T>& piece, extraction<T>& taken) {
  const id discarded = discard_out_of_reach(piece.net.graph, piece.ask);
  if (discarded == no_id) {
    taken.hopeless = true;
  } else if (discarded > 0) {
    taken.counts.irrelevant += discarded;
    compact(piece);
  }
  return discarded > 0;
}

} // namespace netrel::detail::reduce

#ifndef NETREL_PREBUILT
#include <netrel/reduce/detail/prune.ipp>
#endif
