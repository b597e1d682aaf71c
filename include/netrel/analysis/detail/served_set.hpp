// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/supply_problem.hpp>
#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/element_row.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace netrel::detail::analysis {

/// The nodes that are served in one state of a network, kept up to date as single elements fail and
/// are repaired. It holds a tree of working paths, so a change costs only the subtree under it.
class served_set {
public:
  /// `whole` must outlive it. Call `assign` first.
  explicit served_set(const supply_problem<double>& whole)
      : whole_(&whole), row_(element_row::of(whole.net.chances)),
        out_(whole.net.graph, walk::forward), in_(whole.net.graph, walk::backward),
        places_(row_.nodes), is_source_(row_.nodes) {
    for (const id source : whole.sources)
      is_source_[source] = true;
  }

  /// Starts afresh with just these elements down, which must be distinct.
  void assign(std::span<const id> down) {
    down_.assign(row_.size(), 0);
    faults_.assign(row_.group(0), 0);
    std::ranges::fill(places_, place{});
    for (const id element : down) {
      down_[element] = 1;
      for_each_member(element, [&](id member) { ++faults_[member]; });
    }
    gained_.clear();
    for (const id source : whole_->sources)
      attach(source);
    steps_ += row_.size();
  }

  [[nodiscard]] bool is_down(id element) const noexcept { return down_[element] != 0; }
  [[nodiscard]] bool is_served(id node) const noexcept { return places_[node].depth != no_id; }
  /// The elements and nodes that it has visited.
  [[nodiscard]] std::uint64_t steps() const noexcept { return steps_; }

  /// Fails the element if it is up, and else repairs it. Returns the nodes that lose or gain by it.
  std::span<const id> flip(id element) {
    ++steps_;
    gained_.clear();
    down_[element] = static_cast<char>(!is_down(element));
    if (!is_down(element)) {
      for_each_member(element, [&](id member) { --faults_[member]; });
      for_each_end(element, [&](id node, id) { attach(node); });
      return gained_;
    }
    orphans_.clear();
    for_each_member(element, [&](id member) { ++faults_[member]; });
    for_each_end(element, [&](id node, id member) {
      if (is_served(node) &&
          (!row_.is_link(member) || (places_[node].link == member && !find_shallower_parent(node))))
        detach(node);
    });
    for (const id node : orphans_)
      attach(node);
    std::erase_if(orphans_, [&](id node) { return is_served(node); });
    return orphans_;
  }

private:
  struct place {
    id depth = no_id; ///< More than its parent's; `no_id` if it is not served.
    id link = no_id;  ///< From its parent.
  };

  /// The links and nodes that are down with an element.
  void for_each_member(id element, std::invocable<id> auto visit) const {
    if (!row_.is_group(element))
      return visit(element);
    const risk_group& risk = whole_->net.groups[element - row_.group(0)];
    for (const id l : risk.links)
      visit(l);
    for (const id v : risk.nodes)
      visit(row_.node(v));
  }

  /// Calls `visit(node, member)` for each node that a member touches.
  void for_each_end(id element, std::invocable<id, id> auto visit) const {
    for_each_member(element, [&](id member) {
      if (!row_.is_link(member))
        return visit(member - row_.links, member);
      visit(whole_->net.graph.links[member].from, member);
      visit(whole_->net.graph.links[member].to, member);
    });
  }

  /// Such a parent cannot lie in the node's own subtree.
  bool find_shallower_parent(id node) {
    for (const auto [parent, l] : in_[node])
      if (faults_[l] == 0 && places_[parent].depth < places_[node].depth) {
        places_[node].link = l;
        return true;
      }
    return false;
  }

  void detach(id top) {
    std::size_t next = orphans_.size();
    orphans_.push_back(top);
    for (places_[top] = {}; next < orphans_.size(); ++next, ++steps_)
      for (const auto [child, l] : out_[orphans_[next]])
        if (places_[child].link == l) {
          places_[child] = {};
          orphans_.push_back(child);
        }
  }

  [[nodiscard]] bool awaits_service(id node) const noexcept {
    return !is_served(node) && faults_[row_.node(node)] == 0;
  }

  /// Serves the node if it now can be, and all that it reaches.
  void attach(id top) {
    if (!awaits_service(top))
      return;
    if (is_source_[top])
      places_[top] = {0, no_id};
    for (const auto [parent, l] : in_[top])
      if (faults_[l] == 0 && is_served(parent) && places_[parent].depth + 1 < places_[top].depth)
        places_[top] = {places_[parent].depth + 1, l};
    if (!is_served(top))
      return;
    std::size_t next = gained_.size();
    for (gained_.push_back(top); next < gained_.size(); ++next, ++steps_) {
      const id parent = gained_[next];
      for (const auto [child, l] : out_[parent])
        if (faults_[l] == 0 && awaits_service(child)) {
          places_[child] =
              is_source_[child] ? place{0, no_id} : place{places_[parent].depth + 1, l};
          gained_.push_back(child);
        }
    }
  }

  const supply_problem<double>* whole_;
  element_row row_;
  adjacency out_;
  adjacency in_;
  std::vector<place> places_;
  std::vector<bool> is_source_;
  std::vector<char> down_;
  std::vector<id> faults_; ///< By link and node, how many causes hold it down.
  std::vector<id> orphans_;
  std::vector<id> gained_;
  std::uint64_t steps_ = 0;
};

} // namespace netrel::detail::analysis
