// SPDX-License-Identifier: BSL-1.0
// The default method's choice among estimators.
#include <netrel/analysis/detail/portfolio.ipp>
