// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/loop.hpp>

#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/communicator.hpp>

#include <functional>
#include <vector>

namespace netrel::detail::sampling {

[[nodiscard]] inline cluster cluster_of(const boost::mpi::communicator& ranks) {
  return {static_cast<unsigned>(ranks.rank()), static_cast<unsigned>(ranks.size()),
          [ranks](std::vector<double>& values) {
            const std::vector<double> mine = values;
            boost::mpi::all_reduce(
                ranks, mine.data(), static_cast<int>(mine.size()), values.data(),
                std::plus<double>()); // NOLINT(*-transparent-functors): maps to MPI_SUM
          }};
}

} // namespace netrel::detail::sampling
