// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>

#include <string_view>

namespace netrel {

/// How an optimisation ended.
enum class solver_status {
  optimal,    ///< Nothing is better by more than 1 part in 10 million, and that is proved.
  feasible,   ///< The best that was found. Something better may exist.
  timed_out,  ///< The best that was found before a limit or a stop request.
  infeasible, ///< Nothing was found that meets the conditions.
  unbounded   ///< The flow has no limit.
};

/// As the command's JSON names it.
[[nodiscard]] constexpr std::string_view to_string(solver_status status) noexcept {
  switch (status) {
  case solver_status::optimal:
    return "optimal";
  case solver_status::feasible:
    return "feasible";
  case solver_status::timed_out:
    return "timed-out";
  case solver_status::infeasible:
    return "infeasible";
  case solver_status::unbounded:
    return "unbounded";
  }
  return {};
}

/// A solver could not be loaded, or gave up on a problem.
class solver_error : public error {
public:
  using error::error;
};

} // namespace netrel
