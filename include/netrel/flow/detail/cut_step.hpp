// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/part_order.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace netrel::detail::flow {

/// Passes the parts of a network one at a time, and turns the cut table before a part into the one
/// after it. A table has an entry for each way to put the frontier's vertices on the two sides of
/// a cut (a set bit is the source's side): the least capacity that such a cut has among the parts
/// passed. By the max-flow min-cut theorem, nothing else about those parts bears on the flow.
class cut_step {
public:
  cut_step(const arc_network& net, const part_orderer& parts)
      : net_(&net), parts_(&parts), arcs_left_(net.vertex_count), in_left_(net.vertex_count),
        out_left_(net.vertex_count) {
    for (const flow_arc& arc : net.arcs)
      count_arc(arc, 1);
  }

  /// Prepares `apply` for this part.
  void pass(id part) {
    old_size_ = size();
    for (const id end : parts_->ends(part))
      if (std::find(frontier_.begin(), frontier_.end(), end) == frontier_.end())
        frontier_.push_back(end);
    crossing_.assign(size(), 0);
    const auto [first, last] =
        std::equal_range(net_->arcs.begin(), net_->arcs.end(), flow_arc{.part = part},
                         [](const flow_arc& a, const flow_arc& b) { return a.part < b.part; });
    for (auto arc = first; arc != last; ++arc) {
      count_arc(*arc, -1);
      for (std::size_t sides = 0; sides < size(); ++sides)
        if (with_source(arc->tail, sides) && !with_source(arc->head, sides))
          crossing_[sides] += arc->capacity;
    }
    merged_into_.assign(size(), 0);
    for (std::size_t sides = 0; sides < size(); ++sides)
      for (std::size_t bit = frontier_.size(); bit-- > 0;)
        if (arcs_left_[frontier_[bit]] > 0)
          merged_into_[sides] = 2 * merged_into_[sides] + ((sides >> bit) & 1U);
    std::erase_if(frontier_, [&](id vertex) { return arcs_left_[vertex] == 0; });
  }

  /// The entries in a table after the last part passed.
  [[nodiscard]] std::size_t size() const noexcept { return std::size_t{1} << frontier_.size(); }

  void apply(std::span<const double> before, bool part_works, std::span<double> after) const {
    std::fill(after.begin(), after.end(), net_->max_flow);
    for (std::size_t sides = 0; sides < crossing_.size(); ++sides) {
      double& entry = after[merged_into_[sides]];
      entry =
          std::min(entry, before[sides & (old_size_ - 1)] + (part_works ? crossing_[sides] : 0));
    }
    forget_excess(after);
  }

private:
  void count_arc(const flow_arc& arc, int sign) {
    arcs_left_[arc.tail] += sign;
    arcs_left_[arc.head] += sign;
    out_left_[arc.tail] = std::max(0.0, out_left_[arc.tail] + sign * arc.capacity);
    in_left_[arc.head] = std::max(0.0, in_left_[arc.head] + sign * arc.capacity);
  }

  [[nodiscard]] bool with_source(id vertex, std::size_t sides) const {
    if (vertex <= sink_vertex)
      return vertex == source_vertex;
    const auto bit = std::find(frontier_.begin(), frontier_.end(), vertex) - frontier_.begin();
    return ((sides >> bit) & 1U) != 0;
  }

  /// Moving a vertex across the cut costs at most the capacity that it has left, so an entry above
  /// its neighbour by more than that is never the minimum. Lowering it lets more tables merge.
  void forget_excess(std::span<double> table) const {
    for (std::size_t bit = 0; bit < frontier_.size(); ++bit) {
      const double out = out_left_[frontier_[bit]];
      const double in = in_left_[frontier_[bit]];
      const std::size_t stride = std::size_t{1} << bit;
      for (std::size_t block = 0; block < table.size(); block += 2 * stride)
        for (std::size_t low = block; low < block + stride; ++low) {
          table[low] = std::min(table[low], table[low + stride] + out);
          table[low + stride] = std::min(table[low + stride], table[low] + in);
        }
    }
    const double most =
        std::min(table.front() + out_left_[source_vertex], table.back() + in_left_[sink_vertex]);
    for (double& entry : table)
      entry = std::min(entry, most);
  }

  const arc_network* net_;
  const part_orderer* parts_;
  std::vector<int> arcs_left_;
  std::vector<double> in_left_;
  std::vector<double> out_left_;
  std::vector<id> frontier_;
  std::size_t old_size_ = 1;
  std::vector<double> crossing_;
  std::vector<std::size_t> merged_into_;
};

} // namespace netrel::detail::flow
