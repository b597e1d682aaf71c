// SPDX-License-Identifier: BSL-1.0
#pragma once

// Work spread over the ranks of a Boost.MPI communicator. Link against netrel::mpi.
#include <netrel/mpi/all_pairs.hpp>
#include <netrel/mpi/reliability.hpp>
#include <netrel/mpi/sampling.hpp>
