// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/report/content.hpp>
#include <netrel/report/detail/assets.hpp>
#include <netrel/report/detail/panels.hpp>
#include <netrel/report/detail/sections.hpp>
#include <netrel/report/detail/summary.hpp>
#include <netrel/report/detail/supply_panels.hpp>

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace netrel::detail::report {

inline void check_content(const netrel::report::content& page) {
  const auto check = [](const std::vector<std::size_t>& positions, std::size_t size,
                        const char* kind) {
    for (const std::size_t position : positions)
      if (position >= size)
        throw unknown_element("the report has no " + (kind + (" " + std::to_string(position))));
  };
  if (page.nodes.empty())
    throw input_error("a report needs a network with at least one node");
  for (const auto* links : {&page.links, &page.proposed})
    for (const netrel::report::link& l : *links)
      check({l.source, l.target}, page.nodes.size(), "node");
  if (page.supply && page.supply->nodes.size() != page.nodes.size())
    throw input_error("a report on supply needs the risk of every node");
  for (const netrel::report::shared_risk& risk : page.groups) {
    check(risk.links, page.links.size(), "link");
    check(risk.nodes, page.nodes.size(), "node");
  }
  for (const netrel::report::cut& each : page.cuts) {
    check(each.links, page.links.size(), "link");
    check(each.nodes, page.nodes.size(), "node");
    check(each.groups, page.groups.size(), "shared risk");
  }
  for (const netrel::report::section& part : page.sections)
    for (const netrel::report::table_row& row : part.rows) {
      check(row.links, page.links.size(), "link");
      check(row.nodes, page.nodes.size(), "node");
    }
}

} // namespace netrel::detail::report

namespace netrel::report {

/// One HTML page in UTF-8, which loads nothing and is the same for the same content. It takes
/// O((n + m) log m) time, and O(n^3) more to lay out up to 250 nodes that have no places.
/// Throws `unknown_element` if the content names an element that it lacks, and `input_error` if it
/// has no node.
[[nodiscard]] inline std::string render_html(const content& page) {
  using namespace detail::report;
  check_content(page);
  const heat_scale scale(page);
  markup out;
  out.raw("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n");
  out.element("title", {}, page.title + ": reliability report");
  out.raw("<style>").raw(style_sheet).raw("</style></head><body>\n");
  if (page.supply) {
    write_supply_header(out, page, *page.supply);
    write_supply_tiles(out.raw("<main>"), *page.supply);
  } else {
    write_header(out, page);
    write_tiles(out.raw("<main>"), page);
  }
  write_warnings(out, page);
  write_network(out, page, scale);
  if (page.supply)
    write_consumers(out, page, *page.supply);
  write_weakest(out, page, scale);
  if (page.supply)
    write_loss_curve(out, *page.supply);
  write_cuts(out, page);
  write_sweep(out, page);
  write_convergence(out, page);
  write_frontier(out, page);
  write_damage(out, page);
  for (const section& part : page.sections)
    write_section(out, part);
  out.raw("<footer class=\"wide\">");
  for (const std::string& note : page.notes)
    out.element("p", {}, note);
  out.element("p", {},
              std::string("Made by netrel. Elements are taken to fail independently") +
                  (page.groups.empty() ? "." : ", apart from the shared risks."));
  out.raw("</footer></main>\n<div id=\"tip\" hidden></div>\n<script>").raw(script);
  out.raw("</script></body></html>\n");
  return std::move(out).finish();
}

} // namespace netrel::report
