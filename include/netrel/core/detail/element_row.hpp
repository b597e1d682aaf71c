// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/core/per_element.hpp>

#include <concepts>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail {

/// Numbers all the elements of a network in one row: links, then nodes, then shared risks.
struct element_row {
  id links = 0;
  id nodes = 0;
  id groups = 0;

  template <std::movable Value>
  [[nodiscard]] static element_row of(const per_element<Value>& values) noexcept {
    return {count(values.links), count(values.nodes), count(values.groups)};
  }

  [[nodiscard]] static element_row of(const topology& graph,
                                      const std::vector<risk_group>& risks = {}) noexcept {
    return {count(graph.links), graph.node_count, count(risks)};
  }

  [[nodiscard]] id size() const noexcept { return links + nodes + groups; }
  [[nodiscard]] id node(id v) const noexcept { return links + v; }
  [[nodiscard]] id group(id g) const noexcept { return links + nodes + g; }
  [[nodiscard]] bool is_link(id element) const noexcept { return element < links; }
  [[nodiscard]] bool is_group(id element) const noexcept { return element >= links + nodes; }

  /// The inverse of `in_one_row`.
  template <std::movable Value>
  [[nodiscard]] per_element<Value> split(std::vector<Value> row) const {
    const auto at = std::make_move_iterator(row.begin());
    return {{at, at + links}, {at + links, at + group(0)}, {at + group(0), at + size()}};
  }
};

template <std::movable Value>
[[nodiscard]] std::vector<Value> in_one_row(per_element<Value> values) {
  std::vector<Value> row = std::move(values.links);
  for (std::vector<Value>* more : {&values.nodes, &values.groups})
    row.insert(row.end(), std::make_move_iterator(more->begin()),
               std::make_move_iterator(more->end()));
  return row;
}

/// For each link and node, the shared risks that it belongs to, all numbered in one row.
class risk_memberships {
public:
  risk_memberships(const topology& graph, const std::vector<risk_group>& groups) {
    const element_row row = element_row::of(graph, groups);
    lists_.resize(groups.empty() ? 0 : row.group(0));
    for (id g = 0; g < row.groups; ++g) {
      for (const id l : groups[g].links)
        lists_[l].push_back(row.group(g));
      for (const id v : groups[g].nodes)
        lists_[row.node(v)].push_back(row.group(g));
    }
  }

  [[nodiscard]] std::span<const id> operator[](id element) const noexcept {
    return lists_.empty() ? std::span<const id>() : lists_[element];
  }

private:
  std::vector<std::vector<id>> lists_;
};

} // namespace netrel::detail
