// SPDX-License-Identifier: BSL-1.0
// The engine's states and joins.
#include <netrel/decomposition/detail/run.ipp>
