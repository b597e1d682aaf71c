// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/flow/detail/arc_network.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace netrel::detail::flow {

/// Orders the parts of an arc network so that few vertices at a time have some of their parts
/// passed and some not. The source and the sink do not count, since their sides of a cut are fixed.
class part_orderer {
public:
  explicit part_orderer(const arc_network& net)
      : ends_(net.element_of.size()), parts_at_(net.vertex_count) {
    for (const flow_arc& arc : net.arcs)
      for (const id end : {arc.tail, arc.head}) {
        std::vector<id>& ends = ends_[arc.part];
        if (end > sink_vertex && std::find(ends.begin(), ends.end(), end) == ends.end()) {
          ends.push_back(end);
          parts_at_[end].push_back(arc.part);
        }
      }
  }

  /// The vertices of a part, other than the source and the sink.
  [[nodiscard]] const std::vector<id>& ends(id part) const noexcept { return ends_[part]; }

  /// The best of several greedy orders, or nothing if each is wider than `max_width`. A limit
  /// makes them fewer.
  [[nodiscard]] std::optional<std::vector<id>> best(std::size_t max_width, const budget& limits) {
    constexpr id starts = 64;
    std::optional<std::vector<id>> kept;
    double kept_cost = unlimited;
    for (id start = 0; start == 0 || (start < count(ends_) && !limits.exhausted());
         start += 1 + count(ends_) / starts)
      if (const double cost = grow(start, max_width); cost < kept_cost) {
        kept_cost = cost;
        kept = order_;
      }
    return kept;
  }

private:
  double grow(id start, std::size_t max_width) {
    order_.clear();
    frontier_.clear();
    passed_.assign(ends_.size(), false);
    left_.clear();
    for (const std::vector<id>& parts : parts_at_)
      left_.push_back(count(parts));
    double cost = 0;
    for (id unbegun = start; order_.size() < ends_.size();) {
      while (passed_[unbegun])
        unbegun = (unbegun + 1) % count(ends_);
      const id part = frontier_.empty() ? unbegun : choose();
      passed_[part] = true;
      order_.push_back(part);
      for (const id end : ends_[part])
        if (left_[end]-- == parts_at_[end].size())
          frontier_.push_back(end);
      if (frontier_.size() > max_width)
        return unlimited;
      std::erase_if(frontier_, [&](id vertex) { return left_[vertex] == 0; });
      constexpr double growth = 8; // a vertex more doubles a table, and makes more tables
      cost += std::pow(growth, static_cast<double>(frontier_.size()));
    }
    return cost;
  }

  /// The part that widens the frontier least; then the one nearest to finishing a vertex.
  [[nodiscard]] id choose() const {
    std::tuple<int, id, id, id> best{std::numeric_limits<int>::max(), 0, 0, 0};
    for (const id vertex : frontier_)
      for (const id part : parts_at_[vertex]) {
        if (passed_[part])
          continue;
        int growth = 0;
        id brought_in = 0;
        for (const id end : ends_[part]) {
          const bool is_new = left_[end] == parts_at_[end].size();
          growth += (is_new ? 1 : 0) - (left_[end] == 1 ? 1 : 0);
          brought_in += is_new ? left_[end] : 0;
        }
        best = std::min(best, {growth, left_[vertex], brought_in, part});
      }
    return std::get<3>(best);
  }

  std::vector<std::vector<id>> ends_;
  std::vector<std::vector<id>> parts_at_;
  std::vector<id> order_;
  std::vector<id> frontier_;
  std::vector<bool> passed_;
  std::vector<id> left_;
};

} // namespace netrel::detail::flow
