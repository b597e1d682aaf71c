// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/detail/panels.hpp>
#include <netrel/report/section.hpp>

#include <array>
#include <string>
#include <utility>
#include <vector>

// The sections that a caller describes as data.
namespace netrel::detail::report {

inline void write_plot(markup& out, const netrel::report::chart& plot) {
  constexpr std::array styles{"first", "second", "third"};
  constexpr int digits = 6;
  std::vector<series> lines;
  for (const netrel::report::curve& each : plot.curves) {
    series line{each.name, each.points.size() == 1 ? "mark" : styles[lines.size() % styles.size()]};
    for (const auto& [x, y, label] : each.points)
      line.points.push_back({x, y,
                             tip_heading(label.empty() ? each.name : label) + "\n" +
                                 tip_heading(plot.x_title) + "\t" + figure(x, digits) + "\n" +
                                 tip_heading(plot.y_title) + "\t" + figure(y, digits)});
    lines.push_back(std::move(line));
  }
  write_chart(out, {plot.x_title, plot.logarithmic_x ? axis::logarithmic : axis::linear},
              {plot.y_title, plot.logarithmic_y ? axis::logarithmic : axis::linear},
              std::move(lines));
}

inline void write_section(markup& out, const netrel::report::section& part) {
  open_panel(out, {part.id, part.heading, part.lead, part.wide});
  if (part.plot)
    write_plot(out, *part.plot);
  if (part.rows.empty()) {
    out.raw("</section>\n");
    return;
  }
  open_table(out, part.header);
  for (const netrel::report::table_row& row : part.rows) {
    const std::string ids = map_ids(row.links, row.nodes);
    out.open("tr", {{"data-show", ids}, {"tabindex", ids.empty() ? "" : "0"}});
    for (const std::string& cell : row.cells)
      out.element("td", {}, cell);
    out.raw("</tr>\n");
  }
  out.raw(table_end);
}

} // namespace netrel::detail::report
