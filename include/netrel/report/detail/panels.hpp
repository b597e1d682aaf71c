// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/content.hpp>
#include <netrel/report/detail/chart.hpp>
#include <netrel/report/detail/drawing.hpp>
#include <netrel/report/detail/elements.hpp>
#include <netrel/report/detail/summary.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The sections of the page. Each writes nothing if it has nothing to show.
namespace netrel::detail::report {

struct panel_heading {
  std::string name; ///< Its id on the page.
  std::string heading;
  std::string lead;
  bool wide = false;
};

inline void open_panel(markup& out, const panel_heading& about) {
  out.open("section", {{"id", about.name}, {"class", about.wide ? "wide" : ""}});
  out.element("h2", {}, about.heading).element("p", {}, about.lead);
}

inline void open_table(markup& out, const std::vector<std::string>& header) {
  out.raw("<div class=\"scroll\"><table><thead><tr>");
  for (const std::string& name : header)
    out.element("th", {}, name);
  out.raw("</tr></thead><tbody>\n");
}

inline constexpr std::string_view table_end = "</tbody></table></div></section>\n";

inline void write_warnings(markup& out, const netrel::report::content& page) {
  if (page.warnings.empty())
    return;
  open_panel(out,
             {"warnings", "Check the input",
              "The files may not have been read as they were meant, and the answer rests on them.",
              true});
  out.raw("<ul>");
  for (const std::string& warning : page.warnings)
    out.element("li", {}, warning);
  out.raw("</ul></section>\n");
}

inline void write_legend(markup& out, const netrel::report::content& page,
                         const heat_scale& scale) {
  out.raw("<div id=\"legend\">");
  if (const heat_scale shown = page.supply ? heat_scale(*page.supply) : scale; !shown.empty()) {
    std::string ramp = "background:linear-gradient(90deg";
    for (const double level : {0.0, 0.25, 0.5, 0.75, 1.0})
      ramp += "," + heat_scale::color(level);
    out.raw("<span>").text((page.supply ? "Chance of being cut off: " : "Share of failures: ") +
                           figure(100 * shown.criticality_at(0), 2) + "% or less");
    out.element("i", {{"id", "ramp"}, {"style", ramp + ")"}});
    out.text(percent(shown.criticality_at(1))).raw("</span>");
  }
  for (const auto& kind : {std::pair(netrel::report::role::source, "Source"),
                           std::pair(netrel::report::role::sink, "Sink"),
                           std::pair(netrel::report::role::terminal, "Terminal")})
    if (std::any_of(page.nodes.begin(), page.nodes.end(),
                    [&](const netrel::report::node& each) { return each.part == kind.first; })) {
      out.raw(R"(<span><svg viewBox="-10 -10 20 20" aria-hidden="true">)");
      drawing::write_marker(out, kind.first, 7);
      out.raw("</svg>").text(kind.second).raw("</span>");
    }
  out.raw(R"(<span id="zoom"><button data-zoom="0.5" aria-label="Zoom in">+</button>)"
          R"(<button data-zoom="2" aria-label="Zoom out">&minus;</button>)"
          R"(<button data-zoom="1000">Fit</button></span></div>)");
}

inline void write_network(markup& out, const netrel::report::content& page,
                          const heat_scale& scale) {
  const drawing picture(page, scale);
  std::string lead =
      picture.places_given() ? "Drawn at its coordinates. " : "Laid out from its links. ";
  if (page.supply)
    lead +=
        "The darker a node, the likelier it is cut off; the thicker a link, the more it matters. ";
  else if (!scale.empty())
    lead += "The darker and thicker a link, the more it matters. ";
  open_panel(out, {"network", "The network",
                   lead + "Hover for figures; double-click to zoom, and drag to move.", true});
  picture.write(out);
  write_legend(out, page, scale);
  out.raw("</section>\n");
}

struct ranked_element {
  std::string name;
  std::string ids;
  double failure_probability;
  netrel::report::importance weight;
};

[[nodiscard]] inline std::vector<ranked_element> weakest(const netrel::report::content& page) {
  std::vector<ranked_element> all;
  const auto matters = [](const auto& each) { return each.weight && each.weight->criticality > 0; };
  for (std::size_t i = 0; i < page.links.size(); ++i)
    if (const netrel::report::link& l = page.links[i]; matters(l))
      all.push_back({name_of(page, l), map_ids({i}, {}), l.failure_probability, *l.weight});
  for (std::size_t v = 0; v < page.nodes.size(); ++v)
    if (const netrel::report::node& each = page.nodes[v]; matters(each))
      all.push_back(
          {"Node " + each.name, map_ids({}, {v}), each.failure_probability, *each.weight});
  for (const netrel::report::shared_risk& risk : page.groups)
    if (matters(risk))
      all.push_back({"Shared risk " + risk.name, map_ids(risk.links, risk.nodes),
                     risk.failure_probability, *risk.weight});
  // In single precision, so that rounding does not shuffle elements that are alike.
  std::stable_sort(all.begin(), all.end(), [](const ranked_element& a, const ranked_element& b) {
    return static_cast<float>(a.weight.criticality) > static_cast<float>(b.weight.criticality);
  });
  all.erase(all.begin() + std::min<std::ptrdiff_t>(std::ssize(all), 10), all.end());
  return all;
}

inline void write_weakest(markup& out, const netrel::report::content& page,
                          const heat_scale& scale) {
  const std::vector<ranked_element> ranked = weakest(page);
  if (ranked.empty())
    return;
  open_panel(out, {"weakest", "Weakest links",
                   std::string(page.supply ? "The share of the unserved demand"
                                           : "The share of failures") +
                       " that would go if this one element never failed." +
                       (page.approximate_importance ? " These figures are approximate." : "")});
  open_table(out, {"Element", "Fails with", "Share", ""});
  for (const ranked_element& each : ranked) {
    const double length = 100 * each.weight.criticality / ranked.front().weight.criticality;
    out.open("tr", {{"data-show", each.ids},
                    {"tabindex", "0"},
                    {"data-tip", tip_of(each.name, each.failure_probability, each.weight)}});
    out.element("td", {}, each.name).element("td", {}, figure(each.failure_probability));
    out.element("td", {}, percent(each.weight.criticality)).raw("<td class=\"bar\">");
    out.element("i", {{"style", "width:" + two_decimals(length) +
                                    "%;background:" + heat_scale::color(scale.heat(each.weight))}});
    out.raw("</td></tr>\n");
  }
  out.raw(table_end);
}

inline void write_cuts(markup& out, const netrel::report::content& page) {
  if (page.cuts.empty())
    return;
  open_panel(out,
             {"cuts", "Likeliest cuts", "Elements that break the network by failing together."});
  open_table(out, {"Elements", "All fail with"});
  for (const netrel::report::cut& each : page.cuts) {
    std::vector<std::string> names;
    std::string ids = map_ids(each.links, each.nodes);

    for (const std::size_t i : each.links)
      names.push_back(name_of(page, page.links[i]));
    for (const std::size_t v : each.nodes)
      names.push_back("Node " + page.nodes[v].name);
    for (const std::size_t r : each.groups) {
      names.push_back("Shared risk " + page.groups[r].name);
      ids += map_ids(page.groups[r].links, page.groups[r].nodes);
    }
    out.open("tr", {{"data-show", ids}, {"tabindex", "0"}});
    out.raw("<td>").text(names.empty() ? "None: it is already cut" : "");
    for (const std::string& name : names)
      out.element("span", {}, name).raw(" ");
    out.raw("</td>");
    out.element("td", {}, figure(each.probability)).raw("</tr>\n");
  }
  out.raw(table_end);
}

/// The upper and the lower bounds, with tips that begin with `x_name`.
[[nodiscard]] inline std::vector<series>
bound_lines(const std::vector<netrel::report::bounds_at>& points, const std::string& x_name) {
  std::vector<series> lines{{"Lower bound", "first"}, {"Upper bound", "second"}};
  for (const netrel::report::bounds_at& p : points) {
    const std::string tip =
        x_name + " " + figure(p.x) + "\nUnreliability\t" + range(p.lower, p.upper, 4);
    lines[0].points.push_back({p.x, p.lower, tip});
    lines[1].points.push_back({p.x, p.upper, tip});
  }
  return lines;
}

/// The failure probability of the links, if they all have the same.
[[nodiscard]] inline std::optional<double> common_failure(const netrel::report::content& page) {
  for (const netrel::report::link& l : page.links)
    if (l.failure_probability != page.links.front().failure_probability)
      return std::nullopt;
  return page.links.empty() ? std::nullopt : std::optional(page.links.front().failure_probability);
}

/// Leaves out the points whose interval is wider than they are large.
[[nodiscard]] inline series estimate_line(const std::vector<netrel::report::estimate_at>& points) {
  series line{"Estimate", "third"};
  for (const netrel::report::estimate_at& p : points)
    if (p.upper - p.lower < p.value)
      line.points.push_back({p.x, p.value,
                             "Links fail with " + figure(p.x) + "\nUnreliability, estimated\t" +
                                 give_or_take(p.value, p.lower, p.upper)});
  return line;
}

/// The network as it is. Bounds that are far apart are marked at both ends, and not between.
[[nodiscard]] inline series own_point(double link_failure, const result<long double>& answer) {
  constexpr long double close = 1.1L;
  const result<long double> likely = likely_bounds(answer);
  const long double lower = likely.unreliability_lower;
  const long double upper = likely.unreliability_upper;
  const std::string tip =
      "This network\nUnreliability" +
      (answer.estimate ? ", estimated\t" + give_or_take(answer.unreliability, lower, upper)
                       : "\t" + range(lower, upper, 4));
  if (upper <= close * lower)
    return {"This network", "mark", {{link_failure, answer.unreliability, tip}}};
  return {"This network", "mark", {{link_failure, lower, tip}, {link_failure, upper, tip}}};
}

inline void write_sweep(markup& out, const netrel::report::content& page) {
  if (std::none_of(page.sweep.begin(), page.sweep.end(),
                   [](const netrel::report::bounds_at& p) { return p.upper > 0; }))
    return;
  std::vector<series> lines = bound_lines(page.sweep, "Links fail with");
  if (std::all_of(page.sweep.begin(), page.sweep.end(),
                  [](const netrel::report::bounds_at& p) { return p.lower >= p.upper; })) {
    lines.pop_back();
    lines.front().name = "Unreliability";
  }
  if (!page.sweep_estimates.empty())
    lines.push_back(estimate_line(page.sweep_estimates));
  if (const std::optional<double> q = common_failure(page))
    lines.push_back(own_point(*q, page.answer));
  open_panel(out, {"sweep", "With better or worse links",
                   std::string("The unreliability if every link had one failure probability. A "
                               "steeper line means that more links must fail at once.") +
                       (page.sweep_estimates.empty()
                            ? ""
                            : " The bounds are certain, and the estimate is from samples.")});
  write_chart(out, {"Link failure probability", axis::logarithmic},
              {"Unreliability", axis::logarithmic}, std::move(lines));
  out.raw("</section>\n");
}

inline void write_convergence(markup& out, const netrel::report::content& page) {
  if (page.convergence.empty())
    return;
  std::vector<series> lines = bound_lines(page.convergence, "Seconds:");
  series& gap = lines.emplace_back(series{"Gap", "third"});
  for (const netrel::report::bounds_at& p : page.convergence)
    gap.points.push_back({p.x, p.upper - p.lower,
                          "Seconds: " + figure(p.x) + "\nGap\t" + figure(p.upper - p.lower)});
  open_panel(out, {"convergence", "How the bounds closed",
                   "At every moment the true unreliability lies between the two bounds. More time "
                   "narrows the gap."});
  write_chart(out, {"Seconds", axis::logarithmic}, {"Unreliability", axis::logarithmic},
              std::move(lines));
  out.raw("</section>\n");
}

inline void write_frontier(markup& out, const netrel::report::content& page) {
  if (page.frontier.empty())
    return;
  const auto point = [](const netrel::report::plan& each) {
    return chart_point{each.reliability, each.flow,
                       tip_heading(each.description) + "\nReliability\t" +
                           figure(each.reliability, 6) + "\nExpected flow, at least\t" +
                           figure(each.flow, 5)};
  };
  std::vector<series> lines{{"Best plans", "first"}};
  for (const netrel::report::plan& each : page.frontier)
    lines.front().points.push_back(point(each));
  if (page.present)
    lines.push_back({"As it is", "mark", {point(*page.present)}});
  open_panel(out, {"frontier", "Efficient frontier",
                   "Ways to spend the budget, none of which beats another in both reliability and "
                   "flow. Hover to see what a plan buys."});
  write_chart(out, {"Reliability", axis::linear}, {"Expected flow, at least", axis::linear},
              std::move(lines));
  out.raw("</section>\n");
}

inline void write_damage(markup& out, const netrel::report::content& page) {
  if (page.damage.empty())
    return;
  open_panel(out, {"damage", "Before and after damage",
                   "Each event adds to those before it. What it changed is in bold.", true});
  open_table(out, page.damage.front());
  for (std::size_t i = 1; i < page.damage.size(); ++i) {
    const std::vector<std::string>& row = page.damage[i];
    out.raw("<tr>");
    for (std::size_t j = 0; j < row.size(); ++j)
      out.element("td", {{"class", j > 1 && row[j] != row[j - 1] ? "changed" : ""}}, row[j]);
    out.raw("</tr>\n");
  }
  out.raw(table_end);
}

} // namespace netrel::detail::report
