// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

// What a report shows. All text is plain, never markup. Elements are named by their positions in
// `content`'s lists, and a part that is left empty is left off the page.
namespace netrel::report {

struct importance {
  double birnbaum = 0;    ///< The reliability with the element up, less that with it down.
  double criticality = 0; ///< The share of the unreliability that would go if it never failed.
};

struct place {
  double x = 0;
  double y = 0; ///< It grows upwards.
};

enum class role { none, source, sink, terminal };

struct node {
  std::string name{};
  std::optional<place> at{};
  role part = role::none;
  double failure_probability = 0;
  std::optional<importance> weight{};
};

struct link {
  std::size_t source = 0;
  std::size_t target = 0;
  bool directed = false;
  double failure_probability = 0;
  std::optional<importance> weight{};
};

struct shared_risk {
  std::string name{};
  std::vector<std::size_t> links{};
  std::vector<std::size_t> nodes{};
  double failure_probability = 0;
  std::optional<importance> weight{};
};

/// Elements whose joint failure fails the network.
struct cut {
  std::vector<std::size_t> links{};
  std::vector<std::size_t> nodes{};
  std::vector<std::size_t> groups{};
  long double probability = 0; ///< That all of them fail.
};

/// Bounds on the unreliability at one value of `x`. They are equal where it is exact.
struct bounds_at {
  double x = 0;
  long double lower = 0;
  long double upper = 0;
};

/// One way to spend a budget.
struct plan {
  double reliability = 0;
  double flow = 0;
  std::string description{};
};

struct content {
  std::string title{};
  std::string question{}; ///< A clause, such as "Paris reaches Rome".
  result<long double> answer{};

  std::vector<node> nodes{}; ///< Those without a place are given one.
  std::vector<link> links{};
  std::vector<shared_risk> groups{};
  bool geographic = false;             ///< Places are longitudes and latitudes.
  bool approximate_importance = false; ///< It comes from a model that leaves out unlikely states.

  std::vector<cut> cuts{};              ///< The likeliest first.
  std::vector<bounds_at> sweep{};       ///< `x` is the failure probability of every link.
  std::vector<bounds_at> convergence{}; ///< `x` is in seconds.
  /// A header, and then a row for each measure: its name, and its value at each stage of damage.
  std::vector<std::vector<std::string>> damage{};
  std::vector<plan> frontier{};
  std::optional<plan> present{};    ///< The network as it is, drawn beside the frontier.
  std::vector<std::string> notes{}; ///< Such as what was left out, and why.
};

} // namespace netrel::report
