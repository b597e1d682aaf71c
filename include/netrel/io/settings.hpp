// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <string>
#include <vector>

namespace netrel::io {

/// What to do with a link that its file marks as out of service or only planned.
enum class idle_links {
  warn, ///< Leave it out, with a warning.
  skip, ///< Leave it out.
  keep  ///< Read it like any other.
};

/// How to read a network's file.
struct read_settings {
  /// Links lead one way, except those that themselves say otherwise.
  bool directed = false;
  bool undirected = false; ///< Every link works both ways, whatever the file says.
  /// A link from a to b and one from b to a become one link that works both ways.
  bool merge_opposite = false;
  bool strict = false;         ///< A warning is thrown as a `file_error`.
  std::string source_column{}; ///< In a table, the column with each link's first end.
  std::string target_column{}; ///< In a table, the column with each link's second end.
  /// The ids of the nodes at which paths start, for a format whose zones carry no through traffic.
  std::vector<std::string> origins{};
  idle_links out_of_service = idle_links::warn; ///< For links that are marked as such.
};

/// Where probabilities come from, if not from the usual columns. Numbers are text, so that they
/// reach any scalar exactly; empty means not given.
struct model_settings {
  std::string link_p{};   ///< The chance that each link works, whatever the file says.
  std::string node_p{};   ///< Likewise for each node.
  std::string p_column{}; ///< The links' column with the chance of working.
  std::string q_column{}; ///< The links' column with the chance of failing.
  /// A link works with probability exp(-rate * length).
  std::string failure_rate_per_km{};
  /// Makes that rate one a year, and the probability the availability with this repair time.
  /// Without that rate, it is the repair time of a table that has failure rates or MTBFs alone.
  std::string repair_hours{};
  std::string length_column{}; ///< The links' column with the length.
  std::string node_p_column{}; ///< The nodes' column with the chance of working.
  std::string node_q_column{}; ///< The nodes' column with the chance of failing.
  bool strict = false;         ///< A warning is thrown as a `file_error`.
  std::string length_unit{};   ///< That of the lengths, as `km` or `m`, whatever the heading says.
};

} // namespace netrel::io
