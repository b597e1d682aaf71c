#pragma once

// Work spread over the ranks of a Boost.MPI communicator. Link against netrel::mpi.
#include <netrel/mpi/sampling.hpp>
