// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/detail/panels.hpp>
#include <netrel/report/detail/summary.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

// The parts of a page about supply.
namespace netrel::detail::report {

[[nodiscard]] inline ranged_value<long double> scaled(const ranged_value<long double>& amount,
                                                      long double by) {
  return {amount.value * by, amount.lower * by, amount.upper * by};
}

[[nodiscard]] inline std::string unserved_percentage(const netrel::report::supply_content& supply) {
  return ranged_figure(scaled(supply.unserved_demand,
                              supply.total_demand > 0 ? 100 / supply.total_demand : 0),
                       3) +
         "%";
}

inline void write_supply_header(markup& out, const netrel::report::content& page,
                                const netrel::report::supply_content& supply) {
  write_title(out, page);
  out.raw("<p id=\"answer\">").text("With " + page.question + ", ");
  out.element("b", {}, unserved_percentage(supply));
  out.raw(" of the demand is cut off on average.</p>");
  out.element("p", {{"id", "meaning"}},
              "A node is served if it is up and a working source reaches it. Flows are not "
              "modelled, so the physical loss is at least as large.");
  out.raw("</div></header>\n");
}

inline void write_supply_tiles(markup& out, const netrel::report::supply_content& supply) {
  out.raw(R"(<dl id="tiles" class="wide">)");
  write_tile(out, "Unserved demand", ranged_figure(supply.unserved_demand), "on average");
  write_tile(out, "Total demand", figure(supply.total_demand, 7), "in the network's own unit");
  ranged_value<long double> worst;
  for (const netrel::report::consumer& node : supply.nodes)
    if (node.demand > 0 && node.cut_off.value > worst.value)
      worst = node.cut_off;
  write_tile(out, "Greatest risk", ranged_figure(worst, 3), "that a node with a demand is cut off");
  if (supply.confidence > 0)
    write_tile(out, "Answer", "Estimated",
               "with " + figure(100 * supply.confidence) + "% confidence");
  else if (supply.exact)
    write_tile(out, "Answer", "Exact", "for every node");
  else
    write_tile(out, "Answer", "Certified bounds", why_stopped(supply.stopped));
  out.raw("</dl>\n");
}

inline void write_consumers(markup& out, const netrel::report::content& page,
                            const netrel::report::supply_content& supply) {
  const auto unserved = [&](std::size_t v) {
    return scaled(supply.nodes[v].cut_off, supply.nodes[v].demand);
  };
  std::vector<std::size_t> order(supply.nodes.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::erase_if(order, [&](std::size_t v) { return unserved(v).value == 0; });
  if (order.empty())
    return;
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return static_cast<float>(unserved(a).value) > static_cast<float>(unserved(b).value);
  });
  order.resize(std::min<std::size_t>(order.size(), 10));
  open_panel(out, {"consumers", "Who loses most",
                   "The demand that a node goes without on average: its own, times its chance of "
                   "being cut off."});
  open_table(out, {"Node", "Demand", "Cut off with", "Unserved"});
  for (const std::size_t v : order) {
    out.open("tr", {{"data-show", map_ids({}, {v})}, {"tabindex", "0"}});
    for (const std::string& cell :
         {page.nodes[v].name, figure(supply.nodes[v].demand, 4),
          ranged_figure(supply.nodes[v].cut_off, 3), ranged_figure(unserved(v), 3)})
      out.element("td", {}, cell);
    out.raw("</tr>\n");
  }
  out.raw(table_end);
}

/// A point that is hardly known is left out.
inline void write_loss_curve(markup& out, const netrel::report::supply_content& supply) {
  std::vector<series> lines{{"Chance", "first"}};
  std::string beyond;
  for (const auto& [loss, chance] : supply.curve) {
    constexpr long double widest = 10;
    if (chance.upper > widest * chance.lower) {
      if (beyond.empty())
        beyond = " For " + figure(loss, 6) + " or more, the limits left only " +
                 ranged_figure(chance) + ".";
    } else if (chance.value > 0) {
      lines.front().points.push_back(
          {loss, chance.value,
           "Losing " + figure(loss, 6) + " or more\nChance\t" + ranged_figure(chance, 3)});
    }
  }
  if (lines.front().points.empty())
    return;
  open_panel(out, {"losses", "How bad the bad day is",
                   "The chance that at least so much demand is cut off at once. Hover to see how "
                   "closely each is known." +
                       beyond});
  write_chart(out, {"Demand cut off", axis::logarithmic}, {"Chance", axis::logarithmic},
              std::move(lines));
  out.raw("</section>\n");
}

} // namespace netrel::detail::report
