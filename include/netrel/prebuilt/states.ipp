// SPDX-License-Identifier: BSL-1.0
// The engine's states and joins.
#include <netrel/decomposition/detail/run.ipp>
#include <netrel/decomposition/detail/sweep_run.ipp>
