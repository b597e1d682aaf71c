// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/marks.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/unfused.hpp>
#include <netrel/sampling/detail/stage_guide.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::sampling {

/// The stages of a `stage_guide`, searched depth first in a state that is drawn only as far as the
/// search meets it. At each new node it lists the ways that the draw can go, for its caller to
/// choose from, and it can go back to any such point to try another.
class lazy_search {
public:
  /// A way that the draw at a node can go. Those in which the search dies are not listed.
  struct branch {
    enum kind_type : std::uint8_t {
      joins,     ///< An arc from a reached node works, which ends the stage.
      leans,     ///< The search has met a target of a later stage, which ends this one.
      first_arc, ///< `arc` is the first that works.
      later_arc, ///< None before `arc` works.
      node_down
    };

    double chance;
    id level;
    kind_type kind;
    id arc = 0;
  };

  /// A point to go back to.
  struct position {
    id stage = 0;
    id current = no_id; ///< The entry whose node is being drawn.
    id top = no_id;     ///< The first entry that waits.
    id changes = 0;
    id entries = 0;
    id tails = 0;
  };

  explicit lazy_search(const stage_guide& guide)
      : guide_(&guide), row_(element_row::of(guide.net().graph, guide.net().groups)),
        cells_(2 * std::size_t{row_.nodes} + row_.groups), probed_(row_.nodes) {
    cells_[guide.root()] = reached;
  }

  [[nodiscard]] static std::size_t bytes(const network<double>& net) noexcept {
    constexpr std::size_t a_node = 96;
    return a_node * net.graph.node_count + 2 * sizeof(id) * net.graph.links.size();
  }

  void restart() {
    go_back({});
    begin_stage(0);
  }

  [[nodiscard]] position here() const noexcept {
    return {stage_, current_, top_, count(changes_), count(entries_), count(tails_)};
  }

  void go_back(const position& earlier) {
    for (; changes_.size() > earlier.changes; changes_.pop_back())
      cells_[changes_.back().first] = changes_.back().second;
    entries_.resize(earlier.entries);
    tails_.resize(earlier.tails);
    stage_ = earlier.stage;
    current_ = earlier.current;
    top_ = earlier.top;
  }

  /// Goes on to the next draw and lists its branches.
  void list_branches(random_stream& random, std::vector<branch>& branches) {
    branches.clear();
    while (top_ != no_id) {
      current_ = std::exchange(top_, entries_[top_].below);
      const id node = entries_[current_].node;
      ++steps_;
      if (guide_->can_lean_on(node, stage_))
        return branches.push_back({1, guide_->first_level(stage_ + 1), branch::leans});
      if (cells_[node] != reached && cells_[tails_cell(node)] == 0) {
        if (is_spared(row_.node(node), random))
          return list_draws(node, random, branches);
      } else if (cells_[node] == reached || follow_drawn_arcs(node)) {
        return branches.push_back({1, guide_->first_level(stage_ + 1), branch::joins});
      }
    }
  }

  /// Requires a branch of this position, below the last level.
  void take(const branch& chosen, random_stream& random) {
    if (chosen.kind == branch::joins)
      for (id at = current_; at != no_id; at = entries_[at].parent)
        set(entries_[at].node, reached);
    if (chosen.kind == branch::joins || chosen.kind == branch::leans)
      return begin_stage(stage_ + 1);
    const id node = entries_[current_].node;
    set(tails_cell(node), count(tails_) + 1);
    if (chosen.kind != branch::node_down) {
      const std::span<const stage_guide::arc> arcs = guide_->arcs_into(node, stage_);
      const bool is_sure = chosen.kind == branch::first_arc;
      draw_arcs(arcs.subspan(chosen.arc + (is_sure ? 1 : 0)), random);
      if (is_sure)
        tails_.push_back(arcs[chosen.arc].tail);
    }
    tails_.push_back(no_id);
    follow_drawn_arcs(node);
  }

  /// Counts of the nodes and arcs that it has looked at.
  [[nodiscard]] std::uint64_t steps() const noexcept { return steps_; }
  [[nodiscard]] std::uint64_t arc_steps() const noexcept { return arc_steps_; }

private:
  /// A node that was met. Entries are never changed, so a position needs only their number.
  struct entry {
    id node;
    id parent;
    id below; ///< In the stack of those that wait.
    id level; ///< The highest of its own and those below.
  };

  // A node's own cell holds `reached`, or else 1 + the last stage that met it. Another holds 1 +
  // the start of its working arcs in `tails_`. A shared risk's holds its state. All start at 0.
  static constexpr id reached = no_id;
  static constexpr id spared = 1;
  static constexpr id struck = 2;

  [[nodiscard]] id tails_cell(id node) const noexcept { return row_.nodes + node; }
  [[nodiscard]] bool is_met(id node) const noexcept { return cells_[node] == stage_ + 1; }

  [[nodiscard]] id waiting_level() const noexcept {
    return top_ == no_id ? 0 : entries_[top_].level;
  }

  void set(id cell, id value) { changes_.emplace_back(cell, std::exchange(cells_[cell], value)); }

  void begin_stage(id stage) {
    stage_ = stage;
    current_ = top_ = no_id;
    meet(guide_->targets()[stage]);
  }

  void meet(id node) {
    if (cells_[node] != reached)
      set(node, stage_ + 1);
    entries_.push_back(
        {node, current_, top_, std::max(waiting_level(), guide_->level_of(node, stage_))});
    top_ = count(entries_) - 1;
  }

  /// Whether none of its shared risks strikes a link or node.
  bool is_spared(id element, random_stream& random) {
    for (const id risk : guide_->risks()[element]) {
      const id group = risk - row_.group(0);
      const id cell = 2 * row_.nodes + group;
      if (cells_[cell] == 0)
        set(cell, coin(guide_->net().chances.groups[group]).works(random) ? spared : struck);
      if (cells_[cell] == struck)
        return false;
    }
    return true;
  }

  /// True if one comes from a reached node.
  bool follow_drawn_arcs(id node) {
    for (id i = cells_[tails_cell(node)] - 1; tails_[i] != no_id; ++i) {
      if (cells_[tails_[i]] == reached)
        return true;
      if (!is_met(tails_[i]))
        meet(tails_[i]);
      if (guide_->can_lean_on(tails_[i], stage_))
        break;
    }
    return false;
  }

  /// If the arcs drawn so far lead from `start` to nothing new, an arc from it would be no help.
  /// Its nodes then count as met. Requires that no node waits.
  void meet_if_closed(id start) {
    probed_.clear();
    probe_.clear();
    const auto is_way_out = [&](id node) {
      if (is_met(node))
        return false;
      if (cells_[node] == reached || cells_[tails_cell(node)] == 0)
        return true;
      if (probed_.insert(node))
        probe_.push_back(node);
      return false;
    };
    if (is_way_out(start))
      return;
    for (std::size_t next = 0; next < probe_.size(); ++next, arc_steps_ += 3)
      for (id i = cells_[tails_cell(probe_[next])] - 1; tails_[i] != no_id; ++i)
        if (is_way_out(tails_[i]))
          return;
    for (const id node : probe_)
      set(node, stage_ + 1);
  }

  /// Arcs from a higher level than any waiting node each get a branch, however unlikely. So do all
  /// if no other node waits: the search then dies without one, and arcs from nodes that it has met
  /// cannot matter.
  void list_draws(id node, random_stream& random, std::vector<branch>& branches) {
    const std::span<const stage_guide::arc> arcs = guide_->arcs_into(node, stage_);
    const probability<double>& own = guide_->net().chances.nodes[node];
    arc_steps_ += arcs.size();
    double rest = own.p;
    double joins = 0;
    for (const stage_guide::arc& in : arcs)
      if (cells_[in.tail] == reached && is_spared(in.link, random)) {
        joins += times(rest, in.chance.p);
        rest *= in.chance.q;
      }
    if (joins > 0)
      branches.push_back({joins, guide_->first_level(stage_ + 1), branch::joins});
    const bool is_last = top_ == no_id;
    if (is_last && guide_->leans())
      for (const stage_guide::arc& in : arcs)
        meet_if_closed(in.tail);
    const id level = waiting_level();
    id i = 0;
    for (; i < count(arcs) && (is_last || guide_->level_of(arcs[i].tail, stage_) > level); ++i) {
      const stage_guide::arc& in = arcs[i];
      if (cells_[in.tail] == reached || (is_last && is_met(in.tail)) || !is_spared(in.link, random))
        continue;
      branches.push_back(
          {rest * in.chance.p, guide_->level_of(in.tail, stage_), branch::first_arc, i});
      rest *= in.chance.q;
    }
    if (is_last)
      return;
    branches.push_back({rest, level, branch::later_arc, i});
    if (own.q > 0)
      branches.push_back({own.q, level, branch::node_down});
  }

  /// One random number skips to the next arc that works. The best is noted last, to be tried first.
  void draw_arcs(std::span<const stage_guide::arc> arcs, random_stream& random) {
    arc_steps_ += arcs.size();
    for (std::size_t i = arcs.size(); i > 0;) {
      const double drawn = random.unit();
      double all_down = 1;
      while (i > 0 && drawn < all_down)
        all_down *= arcs[--i].chance.q;
      // Arcs from reached nodes were decided with the branch.
      if (drawn >= all_down && cells_[arcs[i].tail] != reached && is_spared(arcs[i].link, random))
        tails_.push_back(arcs[i].tail);
    }
  }

  const stage_guide* guide_;
  element_row row_;
  std::vector<id> cells_;
  std::vector<std::pair<id, id>> changes_; ///< Cells and their old values.
  std::vector<entry> entries_;
  std::vector<id> tails_; ///< Of the arcs that work, node by node; each list ends with `no_id`.
  marks probed_;
  std::vector<id> probe_;
  id stage_ = 0;
  id current_ = no_id;
  id top_ = no_id;
  std::uint64_t steps_ = 0;
  std::uint64_t arc_steps_ = 0;
};

} // namespace netrel::detail::sampling
