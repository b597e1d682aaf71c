// SPDX-License-Identifier: BSL-1.0
// What the analyses of supply need and knows no scalar.
#include <netrel/analysis/detail/loss_solver.ipp>
#include <netrel/analysis/detail/rough_service.ipp>
#include <netrel/analysis/detail/supply_compiler.ipp>
