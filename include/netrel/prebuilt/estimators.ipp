// SPDX-License-Identifier: BSL-1.0
// The samplers that the default method chooses among.
#include <netrel/sampling/detail/estimator.ipp>
