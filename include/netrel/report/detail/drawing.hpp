// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/detail/elements.hpp>
#include <netrel/report/detail/labels.hpp>
#include <netrel/report/detail/layout.hpp>
#include <netrel/report/detail/markup.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel::detail::report {

/// The network as SVG. Lines keep their width under zoom, and so do groups of class `pin`.
class drawing {
public:
  drawing(const netrel::report::content& page, const heat_scale& scale)
      : page_(&page), scale_(&scale), layout_(lay_out(page)),
        radius_(std::clamp(42 / std::sqrt(static_cast<double>(page.nodes.size())), 0.9, 7.0)) {
    fit();
    if (page.supply)
      risks_.emplace(*page.supply);
  }

  [[nodiscard]] bool places_given() const noexcept { return layout_.given; }

  void write(markup& out) const {
    out.open("svg", {{"id", "map"},
                     {"viewBox", "0 0 " + figure(width, 6) + " " + figure(height_, 6)},
                     {"role", "img"},
                     {"aria-label", risks_ ? "The network, with nodes coloured by their risk"
                                           : "The network, with links coloured by importance"}});
    write_links(out);
    write_proposed(out);
    for (const bool terminals : {false, true})
      for (std::size_t v = 0; v < page_->nodes.size(); ++v)
        if ((page_->nodes[v].part != netrel::report::role::none) == terminals)
          write_node(out, v);
    write_labels(out);
    out.close("svg");
  }

  /// Centred on the origin. Each role has a shape of its own.
  static void write_marker(markup& out, netrel::report::role part, double size) {
    if (part == netrel::report::role::sink)
      out.element("rect", {{"class", "end"},
                           {"x", -0.9 * size},
                           {"y", -0.9 * size},
                           {"width", 1.8 * size},
                           {"height", 1.8 * size},
                           {"rx", 2}});
    else if (part == netrel::report::role::source)
      out.element("path",
                  {{"class", "end"},
                   {"d", "M" + point({-size, -1.15 * size}) + "L" + point({1.25 * size, 0}) + "L" +
                             point({-size, 1.15 * size}) + "Z"}});
    else
      out.element("circle", {{"class", "end"}, {"r", size}});
  }

private:
  static constexpr double width = 1000;

  [[nodiscard]] static std::string point(const place& p) {
    return two_decimals(p.x) + " " + two_decimals(p.y);
  }

  /// Scales the places to the picture, whose y grows downwards.
  void fit() {
    constexpr double margin = 44;
    std::vector<place>& places = layout_.places;
    place low = places.front();
    place high = low;
    for (const place& p : places) {
      low = {std::min(low.x, p.x), std::min(low.y, p.y)};
      high = {std::max(high.x, p.x), std::max(high.y, p.y)};
    }
    const double tallest =
        std::clamp(200 + 80 * std::sqrt(static_cast<double>(places.size())), 360.0, 720.0);
    const double zoom = 1 / std::max({(high.x - low.x) / (width - 4 * margin),
                                      (high.y - low.y) / (tallest - 2 * margin), 1e-100});
    height_ = std::round(std::max(200.0, (high.y - low.y) * zoom + 2 * margin));
    for (place& p : places)
      p = {width / 2 + (p.x - (low.x + high.x) / 2) * zoom,
           height_ / 2 - (p.y - (low.y + high.y) / 2) * zoom};
    layout_.globe_width *= zoom;
  }

  struct course {
    std::string path;
    place middle;
    double degrees = 0;
  };

  /// The `rank`th link between two nodes bows out further than those before it. One that is
  /// shorter round the back of the globe leaves by one edge and returns by the other.
  [[nodiscard]] course course_of(const netrel::report::link& l, int rank, int among) const {
    const place a = layout_.places[l.source];
    const place b = layout_.places[l.target];
    if (l.source == l.target)
      return {"M" + point(a) + "c-26-34 26-34 0 0", {a.x, a.y - 25.5}};
    const double globe = layout_.globe_width;
    const double turn =
        globe > 0 && std::abs(b.x - a.x) > globe / 2 ? std::copysign(globe, b.x - a.x) : 0;
    const place step{b.x - turn - a.x, b.y - a.y};
    const double degrees = std::atan2(step.y, step.x) * 180 / std::numbers::pi;
    const double length = std::max(std::hypot(step.x, step.y), 1e-9);
    const double bow = (rank - (among - 1) / 2.0) * std::min(length / 3, 22.0) *
                       (l.source < l.target ? 1 : -1) / length;
    const place aside{-step.y * bow, step.x * bow};
    const std::string move =
        among == 1 ? "l" + point(step)
                   : "q" + point({step.x / 2 + aside.x, step.y / 2 + aside.y}) + " " + point(step);
    return {"M" + point(a) + move + (turn == 0 ? "" : "M" + point({a.x + turn, a.y}) + move),
            {a.x + (step.x + aside.x) / 2, a.y + (step.y + aside.y) / 2},
            degrees};
  }

  /// The links that matter most are drawn last, on top.
  void write_links(markup& out) const {
    const std::vector<netrel::report::link>& links = page_->links;
    std::map<std::pair<std::size_t, std::size_t>, int> between;
    std::vector<int> rank;
    std::vector<std::pair<double, std::size_t>> order;
    for (const netrel::report::link& l : links) {
      order.emplace_back(scale_->heat(l.weight), rank.size());
      rank.push_back(between[std::minmax(l.source, l.target)]++);
    }
    std::sort(order.begin(), order.end());
    for (const auto& [heat, i] : order) {
      const netrel::report::link& l = links[i];
      const course way = course_of(l, rank[i], between[std::minmax(l.source, l.target)]);
      const double thickness =
          (risks_ ? 0.3 + radius_ / 6 : 0.85 + radius_ / 6) * (1 + 1.9 * heat * heat);
      const std::string color = scale_->empty() || risks_ ? "#8794a5" : heat_scale::color(heat);
      out.open("g", {{"id", "l" + std::to_string(i)},
                     {"class", "link"},
                     {"data-tip", tip_of(name_of(*page_, l), l.failure_probability, l.weight)}});
      out.element("path", {{"class", "hit"}, {"d", way.path}});
      out.element("path", {{"d", way.path}, {"stroke", color}, {"stroke-width", thickness}});
      if (l.directed) {
        const double size = 2 + 1.2 * thickness;
        open_pin(out, way.middle, way.degrees);
        out.element("polygon", {{"fill", color},
                                {"points", point({-size, -0.8 * size}) + " " + point({size, 0}) +
                                               " " + point({-size, 0.8 * size})}});
        out.raw("</g></g>");
      }
      out.raw("</g>\n");
    }
  }

  /// They bow a little, so that one beside a link that is there does not hide it.
  void write_proposed(markup& out) const {
    for (const netrel::report::link& l : page_->proposed) {
      const course way = course_of(l, 3, 4);
      out.open("g", {{"class", "link"},
                     {"data-tip",
                      tip_of("Proposed: " + name_of(*page_, l), l.failure_probability, {})}});
      out.element("path", {{"class", "hit"}, {"d", way.path}});
      out.element("path", {{"class", "proposed"}, {"d", way.path}});
      out.raw("</g>\n");
    }
  }

  static void open_pin(markup& out, const place& at, double degrees = 0) {
    const std::string turn = degrees == 0 ? "" : " rotate(" + two_decimals(degrees) + ")";
    out.open("g", {{"transform", "translate(" + point(at) + ")" + turn}}).raw("<g class=\"pin\">");
  }

  [[nodiscard]] double size_of(const netrel::report::node& each) const {
    if (each.part != netrel::report::role::none)
      return std::max(7.0, 1.4 * radius_);
    return risks_ ? std::max(2.2, radius_) : radius_;
  }

  [[nodiscard]] std::string fill_of(std::size_t v) const {
    if (risks_ && page_->supply)
      return heat_scale::color(
          risks_->heat_of(static_cast<double>(page_->supply->nodes[v].cut_off.value)));
    const netrel::report::node& each = page_->nodes[v];
    return each.failure_probability > 0 && each.weight
               ? heat_scale::color(scale_->heat(each.weight))
               : "#fff";
  }

  /// The lines of a node's tip that only a page about supply has.
  [[nodiscard]] std::string need_of(std::size_t v) const {
    if (!page_->supply)
      return {};
    const auto& [demand, cut_off] = page_->supply->nodes[v];
    return "\nDemand\t" + figure(demand, 4) + "\nChance cut off\t" + ranged_figure(cut_off);
  }

  void write_node(markup& out, std::size_t v) const {
    const netrel::report::node& each = page_->nodes[v];
    const bool guessed = layout_.given && !each.at;
    out.open("g", {{"id", "n" + std::to_string(v)},
                   {"class", guessed ? "node guessed" : "node"},
                   {"data-tip", tip_of(each.name, each.failure_probability, each.weight) +
                                    need_of(v) + (guessed ? "\nPlace\testimated" : "")}});
    open_pin(out, layout_.places[v]);
    out.element("circle", {{"class", "hit"}, {"r", size_of(each) + 2.5}});
    if (each.part != netrel::report::role::none)
      write_marker(out, each.part, size_of(each));
    else
      out.element("circle", {{"class", "dot"},
                             {"r", size_of(each)},
                             {"stroke-width", risks_ ? radius_ / 9 : std::min(1.4, radius_ / 2.6)},
                             {"fill", fill_of(v)}});
    out.raw("</g></g></g>\n");
  }

  void write_labels(markup& out) const {
    std::vector<double> sizes;
    sizes.reserve(page_->nodes.size());
    for (const netrel::report::node& each : page_->nodes)
      sizes.push_back(size_of(each));
    for (const label& each : place_labels(*page_, *scale_, layout_.places, sizes)) {
      open_pin(out, layout_.places[each.node]);
      out.element(
          "text",
          {{"class", page_->nodes[each.node].part == netrel::report::role::none ? "" : "strong"},
           {"x", each.offset.x},
           {"y", each.offset.y + 4}},
          each.text);
      out.raw("</g></g>\n");
    }
  }

  const netrel::report::content* page_;
  const heat_scale* scale_;
  node_layout layout_;
  double radius_;
  std::optional<heat_scale> risks_; ///< On a page about supply, colour is kept for these.
  double height_ = 0;
};

} // namespace netrel::detail::report
