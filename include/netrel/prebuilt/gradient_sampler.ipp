// SPDX-License-Identifier: BSL-1.0
// The importances of a network that is too wide to compile.
#include <netrel/analysis/detail/gradient_sampler.ipp>
