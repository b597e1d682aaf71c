// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <boost/mpi/collectives/all_gather.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/communicator.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace netrel::detail::mpi {

/// Small, since the size of a rational is not known.
inline constexpr std::size_t values_a_message = 4096;

/// Every rank's values, by rank. MPI counts values and bytes in an `int`, which one `all_gather` of
/// a large matrix would overflow, so they go in pieces.
template <std::regular Value>
[[nodiscard]] std::vector<std::vector<Value>>
gather_in_pieces(const boost::mpi::communicator& ranks, std::vector<Value> mine,
                 std::size_t piece = values_a_message) {
  std::vector<std::uint64_t> sizes;
  boost::mpi::all_gather(ranks, std::uint64_t{mine.size()}, sizes);
  std::vector<std::vector<Value>> by_rank(sizes.size());
  by_rank[static_cast<std::size_t>(ranks.rank())] = std::move(mine);
  for (std::size_t rank = 0; rank < sizes.size(); ++rank) {
    std::vector<Value>& values = by_rank[rank];
    values.resize(sizes[rank]);
    for (std::size_t at = 0; at < values.size(); at += piece)
      boost::mpi::broadcast(ranks, values.data() + at,
                            static_cast<int>(std::min(piece, values.size() - at)),
                            static_cast<int>(rank));
  }
  return by_rank;
}

} // namespace netrel::detail::mpi
