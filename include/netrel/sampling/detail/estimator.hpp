// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/prebuilt.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/sampling/detail/estimator_interface.hpp>

#include <memory>
#include <vector>

namespace netrel::detail::sampling {

/// The samplers that can take `part`, which is reduced and must outlive them. They do no work until
/// they are prepared. The first takes every problem at any effort, and is trusted until others
/// prove better.
[[nodiscard]] NETREL_DECL std::vector<std::unique_ptr<estimator>>
estimators_for(const problem<double>& part);

} // namespace netrel::detail::sampling

#ifndef NETREL_PREBUILT
#include <netrel/sampling/detail/estimator.ipp>
#endif
