// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/options.hpp>
#include <netrel/report/content.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace netrel::report {

/// A part of the page that needs more than the network and the question, such as `damage_panel` or
/// `frontier_panel`.
struct panel {
  std::string name{}; ///< For the note if it is left out, as `The efficient frontier`.
  /// Its claim on the time that is left, where the answer's is 1. It must be more than 0.
  double weight = 1;
  /// Adds to the page, most simply to its `sections`, within the given limits. The page has its
  /// elements and its answer by then. If this throws `limit_error`, a note takes its place.
  std::function<void(content&, const options&)> gather{};
};

/// How a report names and places things, and what it shows besides the usual. Lists are in the
/// graph's order. What is left empty is taken from an `io::network`, or else made up.
struct settings {
  std::string title{};                        ///< By default the file's name, or `Network`.
  std::vector<std::string> node_names{};      ///< By default their labels, or their numbers.
  std::vector<std::optional<place>> places{}; ///< Of the nodes.
  bool geographic = false;                    ///< `places` are longitudes and latitudes.
  std::vector<std::string> risk_names{};      ///< Of the shared risks.
  std::vector<std::string> warnings{};        ///< Shown after those of the file's readers.
  std::vector<panel> panels{};                ///< Gathered last, in this order.
};

} // namespace netrel::report
