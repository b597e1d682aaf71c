// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/ranged_value.hpp>
#include <netrel/core/result.hpp>

#include <vector>

// What a page about supply shows in place of the answer to a question.
namespace netrel::report {

/// One node's need, and its risk.
struct consumer {
  long double demand = 0;              ///< In the network's own unit.
  ranged_value<long double> cut_off{}; ///< The chance that it is not served.
};

/// A point of the loss curve.
struct loss_point {
  long double loss = 0;               ///< In the unit of the demands.
  ranged_value<long double> chance{}; ///< Of losing at least so much at once.
};

/// Each range is certain, or else a confidence interval.
struct supply_content {
  long double total_demand = 0;                ///< Of all nodes.
  ranged_value<long double> unserved_demand{}; ///< On average.
  bool exact = false;                          ///< Whether that is.
  double confidence = 0;                       ///< Of its range; 0 if that is certain.
  stop_reason stopped = stop_reason::finished; ///< Why the work ended.
  std::vector<consumer> nodes{};               ///< One for each of `content::nodes`.
  std::vector<loss_point> curve{};             ///< In rising order of loss.
};

} // namespace netrel::report
