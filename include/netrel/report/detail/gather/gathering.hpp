// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/compiled_model.hpp>
#include <netrel/report/content.hpp>

#include <concepts>
#include <optional>

namespace netrel::detail::report {

/// What the panels share while they are gathered. Each has a function, in a file of its own, that
/// takes this and its share of the limits.
template <std::floating_point T>
struct gathering {
  problem<T> whole;
  netrel::report::content page{};
  std::optional<compiled_model> compiled{}; ///< Once importance has been gathered, if it fitted.
};

} // namespace netrel::detail::report
