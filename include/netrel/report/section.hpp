// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

// Further sections of a report, as plain data. All text is plain, never markup.
namespace netrel::report {

/// A point of a `curve`.
struct curve_point {
  long double x = 0;   ///< Across the chart.
  long double y = 0;   ///< Up the chart.
  std::string label{}; ///< Shown above its two figures when it is pointed at.
};

/// A line through points. One point alone is drawn as a mark.
struct curve {
  std::string name{};                ///< For the key.
  std::vector<curve_point> points{}; ///< In the order in which they are joined.
};

/// Curves on one pair of axes. There are three styles of line, which then repeat.
struct chart {
  std::string x_title{};       ///< Under the chart.
  std::string y_title{};       ///< Beside it.
  bool logarithmic_x = false;  ///< Points at 0 or below are then left out.
  bool logarithmic_y = false;  ///< Likewise.
  std::vector<curve> curves{}; ///< Drawn in this order.
};

/// A row of a section's table. Pointing at it lights up its links and nodes on the map.
struct table_row {
  std::vector<std::string> cells{}; ///< From left to right.
  std::vector<std::size_t> links{}; ///< Positions in `content::links`.
  std::vector<std::size_t> nodes{}; ///< Positions in `content::nodes`.
};

/// A heading, a paragraph, and then a chart, a table or both.
struct section {
  std::string id{};                  ///< Its anchor on the page. It must be unique.
  std::string heading{};             ///< A few words.
  std::string lead{};                ///< How to read it.
  std::optional<chart> plot{};       ///< Above the table.
  std::vector<std::string> header{}; ///< The names of the table's columns.
  std::vector<table_row> rows{};     ///< With none, there is no table.
  bool wide = false;                 ///< It takes the page's whole width, and not half.
};

} // namespace netrel::report
