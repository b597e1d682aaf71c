// SPDX-License-Identifier: BSL-1.0
// All else that knows no scalar: checks, blocks, the search for trees, and recording.
#include <netrel/core/detail/flatten.ipp>
#include <netrel/core/detail/indexed_graph.ipp>
#include <netrel/core/detail/system.ipp>
#include <netrel/decomposition/detail/instance.ipp>
#include <netrel/decomposition/detail/record.ipp>
#include <netrel/decomposition/detail/run_planner.ipp>
#include <netrel/decomposition/detail/subset_plan.ipp>
#include <netrel/reduce/detail/block_tree.ipp>
#include <netrel/reduce/detail/prune.ipp>
#include <netrel/reduce/detail/split.ipp>
