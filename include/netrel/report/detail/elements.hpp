// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/content.hpp>
#include <netrel/report/detail/markup.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// How links, nodes and shared risks are named and coloured, wherever they appear.
namespace netrel::detail::report {

[[nodiscard]] inline std::string name_of(const netrel::report::content& page,
                                         const netrel::report::link& l) {
  return page.nodes[l.source].name + spaced(l.directed ? glyph::right_arrow : glyph::en_dash) +
         page.nodes[l.target].name;
}

/// The ids of elements on the map, which a row of a table lights up.
[[nodiscard]] inline std::string map_ids(const std::vector<std::size_t>& links,
                                         const std::vector<std::size_t>& nodes) {
  std::string ids;
  for (const std::size_t i : links)
    ids += "l" + std::to_string(i) + " ";
  for (const std::size_t v : nodes)
    ids += "n" + std::to_string(v) + " ";
  return ids;
}

/// A tip is a heading, and then lines of a name, a tab and a value.
[[nodiscard]] inline std::string tip_heading(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c == '\n' || c == '\t'; }, ' ');
  return name;
}

[[nodiscard]] inline std::string tip_of(const std::string& name, double failure_probability,
                                        const std::optional<netrel::report::importance>& weight) {
  std::string tip = tip_heading(name) + "\nFailure probability\t" + figure(failure_probability, 4);
  if (weight)
    tip += "\nShare of failures\t" + percent(weight->criticality) + "\nBirnbaum importance\t" +
           figure(weight->birnbaum);
  return tip;
}

/// Colours by criticality, on a logarithmic scale. They darken steadily, so their order shows to
/// every kind of colour vision, and in grey.
class heat_scale {
public:
  static constexpr std::array<std::array<int, 3>, 5> stops{
      {{196, 204, 214}, {240, 180, 84}, {229, 108, 58}, {176, 42, 92}, {66, 16, 104}}};

  explicit heat_scale(const netrel::report::content& page) {
    double least = 1;
    const auto include = [&](const auto& elements) {
      for (const auto& each : elements)
        if (each.weight && each.weight->criticality > 0) {
          top_ = std::max(top_, std::min(1.0, each.weight->criticality));
          least = std::min(least, each.weight->criticality);
        }
    };
    include(page.links);
    include(page.nodes);
    include(page.groups);
    if (top_ > 0)
      decades_ = std::clamp(std::ceil(std::log10(top_ / least)), 1.0, 4.0);
  }

  /// A scale for the nodes' chances of being cut off.
  explicit heat_scale(const netrel::report::supply_content& supply) {
    double least = 1;
    for (const netrel::report::consumer& node : supply.nodes)
      if (const auto risk = static_cast<double>(node.cut_off.value); risk > 0) {
        top_ = std::max(top_, risk);
        least = std::min(least, risk);
      }
    if (top_ > 0)
      decades_ = std::clamp(std::ceil(std::log10(top_ / least)), 1.0, 3.0);
  }

  [[nodiscard]] bool empty() const noexcept { return top_ == 0; }

  /// From 0 for an element that hardly matters to 1 for the one that matters most.
  [[nodiscard]] double heat(const std::optional<netrel::report::importance>& weight) const {
    return weight ? heat_of(weight->criticality) : 0;
  }

  [[nodiscard]] double heat_of(double share) const {
    return share > 0 ? std::clamp(1 + std::log10(share / top_) / decades_, 0.0, 1.0) : 0;
  }

  [[nodiscard]] double criticality_at(double level) const {
    return top_ * std::pow(10.0, (level - 1) * decades_);
  }

  [[nodiscard]] static std::string color(double level) {
    const double along = level * (stops.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(along), stops.size() - 2);
    constexpr std::string_view hex = "0123456789abcdef";
    std::string text = "#";
    for (std::size_t channel = 0; channel < 3; ++channel) {
      const auto value = static_cast<std::size_t>(std::lround(std::lerp(
          stops[below][channel], stops[below + 1][channel], along - static_cast<double>(below))));
      text += {hex[value / 16], hex[value % 16]};
    }
    return text;
  }

private:
  double top_ = 0;
  double decades_ = 1;
};

} // namespace netrel::detail::report
