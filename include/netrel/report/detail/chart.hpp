// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/detail/markup.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace netrel::detail::report {

struct chart_point {
  long double x = 0;
  long double y = 0;
  std::string tip{};
};

/// `style` is a class of the style sheet, which gives it a colour and a pattern of dashes.
struct series {
  std::string name;
  std::string style;
  std::vector<chart_point> points{};
};

class axis {
public:
  enum kind { linear, logarithmic };

  axis(std::string name, kind spacing) : title(std::move(name)), log_(spacing == logarithmic) {}

  [[nodiscard]] bool shows(long double value) const {
    return std::isfinite(value) && (!log_ || value > 0);
  }

  void include(long double value) {
    low_ = std::min(low_, coordinate(value));
    high_ = std::max(high_, coordinate(value));
  }

  /// Widens the range to whole steps. Call it once all values are in.
  void settle() {
    if (low_ > high_)
      low_ = high_ = 0;
    const long double size = std::max(std::abs(low_), std::abs(high_));
    if (const long double least = log_ || size == 0 ? 0.1L : size * 1e-9L; high_ - low_ < least) {
      low_ -= log_ || size == 0 ? least : size / 20;
      high_ += log_ || size == 0 ? least : size / 20;
    }
    const long double rough = (high_ - low_) / 7;
    step_ = log_ && rough < 1 ? 1 : std::pow(10.0L, std::floor(std::log10(rough)));
    for (const long double factor : {2.0L, 2.5L, 2.0L})
      step_ *= step_ < rough ? factor : 1;
    low_ = std::floor(low_ / step_ + 1e-9L) * step_;
    high_ = std::ceil(high_ / step_ - 1e-9L) * step_;
  }

  /// From 0 at the start of the axis to 1 at its end.
  [[nodiscard]] double share(long double value) const {
    return static_cast<double>((coordinate(value) - low_) / (high_ - low_));
  }

  /// Each tick's share, and its label.
  [[nodiscard]] std::vector<std::pair<double, std::string>> ticks() const {
    std::vector<std::pair<double, std::string>> all;
    const long steps = std::lround((high_ - low_) / step_);
    for (long i = 0; i <= steps; ++i) {
      const long double at = std::round(low_ / step_ + static_cast<long double>(i)) * step_;
      const auto power = static_cast<int>(log_ ? std::lround(at) : 0);
      all.emplace_back(static_cast<double>(i) / static_cast<double>(steps),
                       log_ && (low_ < -3 || high_ > 3) && power != 0
                           ? power_of_ten(power)
                           : figure(log_ ? std::pow(10.0L, at) : at, 10));
    }
    return all;
  }

  std::string title;

private:
  [[nodiscard]] long double coordinate(long double value) const {
    return log_ ? std::log10(value) : value;
  }

  bool log_;
  long double low_ = std::numeric_limits<long double>::max();
  long double high_ = std::numeric_limits<long double>::lowest();
  long double step_ = 1;
};

/// Lines through points, as SVG with a key above it. What an axis cannot show is left out.
inline void write_chart(markup& out, axis across, axis up, std::vector<series> lines) {
  for (series& line : lines) {
    std::erase_if(line.points,
                  [&](const chart_point& p) { return !across.shows(p.x) || !up.shows(p.y); });
    for (const chart_point& p : line.points) {
      across.include(p.x);
      up.include(p.y);
    }
  }
  std::erase_if(lines, [](const series& line) { return line.points.empty(); });
  across.settle();
  up.settle();
  constexpr double left = 68;
  constexpr double right = 484;
  constexpr double top = 10;
  constexpr double bottom = 268;

  out.raw("<p class=\"key\">");
  for (const series& line : lines)
    out.raw("<span>").element("i", {{"class", line.style}}).text(line.name).raw("</span>");
  out.raw("</p>").open("svg", {{"class", "chart"},
                               {"viewBox", "0 0 504 314"},
                               {"role", "img"},
                               {"aria-label", up.title + " against " + across.title}});
  for (const auto& [share, label] : across.ticks()) {
    const double x = std::lerp(left, right, share);
    out.element("line", {{"x1", x}, {"x2", x}, {"y1", top}, {"y2", bottom}});
    out.element("text", {{"x", x}, {"y", bottom + 19}}, label);
  }
  for (const auto& [share, label] : up.ticks()) {
    const double y = std::lerp(bottom, top, share);
    out.element("line", {{"x1", left}, {"x2", right}, {"y1", y}, {"y2", y}});
    out.element("text", {{"class", "side"}, {"x", left - 8}, {"y", y + 4}}, label);
  }
  out.element("text", {{"class", "title"}, {"x", (left + right) / 2}, {"y", 310}}, across.title);
  out.element("text", {{"class", "title"}, {"transform", "translate(11 139) rotate(-90)"}},
              up.title);

  for (const series& line : lines) {
    const auto x_of = [&](const chart_point& p) {
      return std::lerp(left, right, across.share(p.x));
    };
    const auto y_of = [&](const chart_point& p) { return std::lerp(bottom, top, up.share(p.y)); };
    std::string corners;
    for (const chart_point& p : line.points)
      corners += two_decimals(x_of(p)) + "," + two_decimals(y_of(p)) + " ";
    out.open("g", {{"class", line.style}}).element("polyline", {{"points", corners}});
    for (const chart_point& p : line.points)
      out.element("circle", {{"cx", x_of(p)},
                             {"cy", y_of(p)},
                             {"r", line.points.size() == 1 ? 5.5 : 3},
                             {"data-tip", p.tip}});
    out.close("g");
  }
  out.close("svg");
}

} // namespace netrel::detail::report
