// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/result.hpp>
#include <netrel/report/section.hpp>
#include <netrel/report/supply_content.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

// What a report shows. All text is plain, never markup. Elements are named by their positions in
// `content`'s lists, and a part that is left empty is left off the page.
namespace netrel::report {

/// How much an element matters.
struct importance {
  double birnbaum = 0;    ///< The reliability with the element up, less that with it down.
  double criticality = 0; ///< The share of the unreliability that would go if it never failed.
};

/// A point on the plane, or on the globe.
struct place {
  double x = 0; ///< It grows to the right.
  double y = 0; ///< It grows upwards.
};

/// What a node is to the question.
enum class role {
  none,    ///< It only passes things on.
  source,  ///< Paths start here.
  sink,    ///< Paths end here.
  terminal ///< It must reach the other terminals.
};

/// A node, as the map shows it.
struct node {
  std::string name{};                 ///< Its label.
  std::optional<place> at{};          ///< Where it is, if that is known.
  role part = role::none;             ///< It decides the marker.
  double failure_probability = 0;     ///< Its own, apart from shared risks.
  std::optional<importance> weight{}; ///< It decides the colour.
};

/// A link, as the map shows it.
struct link {
  std::size_t source = 0;             ///< One end.
  std::size_t target = 0;             ///< The other.
  bool directed = false;              ///< It leads only from its source.
  double failure_probability = 0;     ///< Its own, apart from shared risks.
  std::optional<importance> weight{}; ///< It decides the colour and the width.
};

/// One cause that takes down several elements.
struct shared_risk {
  std::string name{};                 ///< Its label.
  std::vector<std::size_t> links{};   ///< Those that it takes down.
  std::vector<std::size_t> nodes{};   ///< Likewise.
  double failure_probability = 0;     ///< That it strikes.
  std::optional<importance> weight{}; ///< It decides the rank.
};

/// Elements whose joint failure fails the network.
struct cut {
  std::vector<std::size_t> links{};  ///< Positions in `content::links`.
  std::vector<std::size_t> nodes{};  ///< Positions in `content::nodes`.
  std::vector<std::size_t> groups{}; ///< Positions in `content::groups`.
  long double probability = 0;       ///< That all of them fail.
};

/// Bounds on the unreliability at one value of `x`. They are equal where it is exact.
struct bounds_at {
  double x = 0;          ///< Along the chart.
  long double lower = 0; ///< The unreliability is at least this,
  long double upper = 0; ///< and at most this.
};

/// The unreliability at one value of `x`, sampled.
struct estimate_at {
  double x = 0;          ///< Along the chart.
  long double value = 0; ///< The estimate.
  long double lower = 0; ///< Its confidence interval runs from here
  long double upper = 0; ///< to here.
};

/// One way to spend a budget.
struct plan {
  double reliability = 0;    ///< Afterwards.
  double flow = 0;           ///< A lower bound on the expected flow afterwards.
  std::string description{}; ///< What it buys.
};

/// All that a page shows. `gather` fills it in, and `render_html` draws it.
struct content {
  std::string title{};          ///< The network's name.
  std::string question{};       ///< A clause, such as "Paris reaches Rome".
  result<long double> answer{}; ///< To that question.

  std::vector<node> nodes{};           ///< Those without a place are given one.
  std::vector<link> links{};           ///< Parallel ones are drawn apart.
  std::vector<shared_risk> groups{};   ///< They are ranked, but not drawn.
  bool geographic = false;             ///< Places are longitudes and latitudes.
  bool approximate_importance = false; ///< It comes from a model that leaves out unlikely states.

  std::vector<cut> cuts{};              ///< The likeliest first.
  std::vector<bounds_at> sweep{};       ///< `x` is the failure probability of every link.
  std::vector<bounds_at> convergence{}; ///< `x` is in seconds.
  /// A header, and then a row for each measure: its name, and its value at each stage of damage.
  std::vector<std::vector<std::string>> damage{};
  std::vector<plan> frontier{};        ///< The efficient ways to spend a budget.
  std::optional<plan> present{};       ///< The network as it is, drawn beside the frontier.
  std::vector<std::string> notes{};    ///< Such as what was left out, and why.
  std::vector<std::string> warnings{}; ///< Doubts about the input, shown beside the answer.
  /// As in `options`. The page says "within the tolerance" only of printed bounds that meet one.
  double tolerance = 0;
  double relative_tolerance = 0;   ///< Likewise.
  std::vector<section> sections{}; ///< Whatever else there is to show, after the usual parts.
  std::vector<estimate_at> sweep_estimates{}; ///< For the points of `sweep` that were sampled.
  std::vector<link> proposed{};               ///< Links that could be built. They are drawn dashed.
  /// Makes it a page about supply, which shows this in place of `answer`, and colours the nodes by
  /// their risk. `question` then reads as "service from the dam".
  std::optional<supply_content> supply{};
};

} // namespace netrel::report
