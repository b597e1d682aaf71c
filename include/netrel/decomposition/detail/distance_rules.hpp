// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/hop_matrix.hpp>
#include <netrel/decomposition/detail/state_table.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// Connectivity within a hop limit. The *places* of a region are its boundary and the terminals.
/// A state holds the length of the shortest path inside the region for some pairs of places, its
/// *cells*, and a bit for each *demand* (a source and a sink) that is met. A cell is kept only
/// while it could be part of a short enough path if every piece outside were up.
class distance_rules final : public state_rules {
public:
  static constexpr std::size_t most_places = 1000;

  [[nodiscard]] static bool fits(const schedule& plan) {
    constexpr std::size_t most_mutual_terminals = 100;
    const instance& problem = plan.problem();
    return problem.max_hops < static_cast<std::size_t>(too_far) &&
           plan.node_slots() + problem.terminals.size() <= most_places &&
           (!problem.mutual || problem.terminals.size() <= most_mutual_terminals);
  }

  explicit distance_rules(const schedule& plan)
      : plan_(&plan), limit_(static_cast<hops>(plan.problem().max_hops.value_or(0))),
        cell_bits_(limit_ < most_hops_in_a_byte ? 8 : 16), surveyor_(plan.problem(), limit_),
        terminals_(plan.problem().terminals) {
    const instance& problem = plan.problem();
    const bool symmetric = problem.mutual && !problem.is_directed();
    sort_distinct(terminals_);
    for (id a = 0; a < count(terminals_); ++a) {
      errand from_a{a, demand_count_};
      for (id b = symmetric ? a : 0; b < count(terminals_); ++b)
        if (b != a && (problem.mutual || terminals_[a] == problem.root))
          from_a.sinks.push_back(b);
      demand_count_ += from_a.sinks.size();
      if (!from_a.sinks.empty())
        errands_.push_back(std::move(from_a));
    }
  }

  [[nodiscard]] std::vector<word> empty_state() const override {
    return std::vector<word>(words_for(0));
  }

  [[nodiscard]] std::vector<word> piece_state(id position, bool up) const override {
    std::vector<word> state(words_for(2));
    const piece& p = plan_->problem().pieces[position];
    for (std::size_t at = 0; up && at < (p.ends.directed ? 1U : 2U); ++at)
      write_cell(state.data(), at, p.length);
    return state;
  }

  std::size_t prepare(const meeting& met, const state_table& left,
                      const state_table& right) override {
    places_ = terminals_;
    for (const id node : plan_->nodes_among(met.items))
      if (!is_among(node, terminals_))
        places_.push_back(node);
    right_ = {&right, cells_of(*met.right)};
    left_ = {&left, cells_of(*met.left)};
    waypoints_.clear();
    for (id place = 0; place < count(places_); ++place)
      if (met.left->holds(places_[place]) && met.right->holds(places_[place]))
        waypoints_.push_back(place);
    onward_ = surveyor_.among(places_, met.joined.pieces, false);
    backward_ = hop_matrix(places_.size(), places_.size());
    for (std::size_t from = 0; from < places_.size(); ++from)
      for (std::size_t to = 0; to < places_.size(); ++to)
        backward_[to][from] = onward_[from][to];
    choose_cells(met.joined.pieces);
    return words_for(cells_.size());
  }

  [[nodiscard]] double pair_effort() const override {
    return 4 + static_cast<double>(errands_.size() * (cells_.size() + 2 * places_.size())) / 3;
  }

  void combine(std::span<const id> lefts, id right, const state_batch& out) const override {
    workspace given(*this);
    read(right_, right, given);
    workspace made(*this);
    for (std::size_t i = 0; i < lefts.size(); ++i) {
      made.lengths = given.lengths;
      made.met = given.met;
      read(left_, lefts[i], made);
      for (const id via : waypoints_)
        for (std::size_t from = 0; from < places_.size(); ++from)
          if (made.lengths[from][via] <= limit_)
            made.lengths.relax(from, made.lengths[from][via], made.lengths[via]);
      out.verdicts[i] = judge(made, true);
      if (out.verdicts[i] == verdict::open)
        write(made, out.states + i * out.stride);
    }
  }

private:
  static constexpr hops most_hops_in_a_byte = 250;

  struct cell {
    id from;
    id to;
  };

  /// The demands from one source. Terminals are the first places.
  struct errand {
    id source;
    std::size_t first_demand;
    std::vector<id> sinks{};
  };

  /// A table that awaits its next join, and its cells as nodes.
  struct joined_table {
    piece_range area;
    std::vector<cell> cells;
  };

  struct operand {
    const state_table* table = nullptr;
    std::vector<cell> cells{};
  };

  struct workspace {
    explicit workspace(const distance_rules& rules)
        : lengths(rules.places_.size(), rules.places_.size()), bounds(4, rules.places_.size()),
          met(rules.demand_words()), useful(rules.cells_.size()) {}
    hop_matrix lengths;
    hop_matrix bounds;
    std::vector<word> met;
    std::vector<std::uint8_t> useful;
    std::vector<id> open_sinks;
    std::vector<std::pair<cell, hops>> present;
  };

  /// Rows of `workspace::bounds`: the least hops from the source to a place, arriving from outside
  /// or from inside, and from a place to an open sink, leaving outwards or inwards.
  enum bound_row : std::size_t { from_outside, from_inside, outwards, inwards };

  /// A lone demand needs no bit: to meet it is to succeed.
  [[nodiscard]] std::size_t demand_words() const noexcept {
    return demand_count_ == 1 ? 0 : (demand_count_ + 63) / 64;
  }
  [[nodiscard]] std::size_t cell_words(std::size_t cells) const noexcept {
    return std::max<std::size_t>(1, (cells * cell_bits_ + 63) / 64);
  }
  [[nodiscard]] std::size_t words_for(std::size_t cells) const noexcept {
    return cell_words(cells) + demand_words();
  }

  /// Zero means no path, so that no cell is all ones like a verdict mark.
  void write_cell(word* state, std::size_t at, hops length) const noexcept {
    state[at * cell_bits_ / 64] |= static_cast<word>(length + 1) << (at * cell_bits_ % 64);
  }

  void write(const workspace& made, word* state) const noexcept {
    std::copy(made.met.begin(), made.met.end(),
              std::fill_n(state, cell_words(cells_.size()), word{0}));
    for (std::size_t at = 0; at < cells_.size(); ++at)
      if (made.useful[at] != 0)
        write_cell(state, at, made.lengths[cells_[at].from][cells_[at].to]);
  }

  void read(const operand& side, id key, workspace& into) const noexcept {
    const word* state = side.table->state(key);
    for (std::size_t at = 0; at < side.cells.size(); ++at) {
      const word stored =
          (state[at * cell_bits_ / 64] >> (at * cell_bits_ % 64)) & ((word{1} << cell_bits_) - 1);
      hops& length = into.lengths[side.cells[at].from][side.cells[at].to];
      length = std::min(length, stored == 0 ? too_far : static_cast<hops>(stored - 1));
    }
    for (std::size_t w = 0; w < into.met.size(); ++w)
      into.met[w] |= state[cell_words(side.cells.size()) + w];
  }

  /// The cells of a table that is about to be joined, as places of this join.
  std::vector<cell> cells_of(const region& where) {
    std::vector<cell> cells;
    if (!awaiting_.empty() && awaiting_.back().area.begin == where.pieces.begin &&
        awaiting_.back().area.end == where.pieces.end) {
      cells = std::move(awaiting_.back().cells);
      awaiting_.pop_back();
    } else if (where.pieces.begin < where.pieces.end) {
      const link& ends = plan_->problem().pieces[where.pieces.begin].ends;
      cells = {{ends.from, ends.to}, {ends.to, ends.from}};
    }
    const auto place_of = [&](id node) {
      return static_cast<id>(std::find(places_.begin(), places_.end(), node) - places_.begin());
    };
    for (cell& c : cells)
      c = {place_of(c.from), place_of(c.to)};
    return cells;
  }

  /// A cell that is of no use with every piece up is of no use in any state.
  void choose_cells(const piece_range& area) {
    hop_matrix best = surveyor_.among(places_, area, true);
    cells_.clear();
    for (id from = 0; from < count(places_); ++from)
      for (id to = 0; to < count(places_); ++to)
        if (best[from][to] <= limit_)
          cells_.push_back({from, to});
    workspace all_up(*this);
    all_up.lengths = std::move(best);
    (void)judge(all_up, false);
    std::vector<cell> candidates = std::exchange(cells_, {});
    awaiting_.push_back({area, {}});
    for (std::size_t at = 0; at < candidates.size(); ++at)
      if (all_up.useful[at] != 0) {
        cells_.push_back(candidates[at]);
        awaiting_.back().cells.push_back(
            {places_[candidates[at].from], places_[candidates[at].to]});
      }
  }

  /// Marks the useful cells. Without `actual`, the lengths are only lower bounds, so no demand
  /// counts as met and no cell as outdone.
  [[nodiscard]] verdict judge(workspace& made, bool actual) const {
    std::fill(made.useful.begin(), made.useful.end(), 0);
    made.present.clear();
    for (const cell& c : cells_)
      if (made.lengths[c.from][c.to] <= limit_)
        made.present.emplace_back(c, made.lengths[c.from][c.to]);
    verdict reached = verdict::succeeded;
    for (const errand& task : errands_) {
      find_open_sinks(task, made, actual);
      if (made.open_sinks.empty())
        continue;
      spread<true>(made, std::span(&task.source, 1));
      for (const id sink : made.open_sinks)
        if (actual &&
            std::min(made.bounds[from_outside][sink], made.bounds[from_inside][sink]) > limit_)
          return verdict::failed;
      spread<false>(made, made.open_sinks);
      mark_useful(task.source, made, actual);
      reached = verdict::open;
    }
    return reached;
  }

  void find_open_sinks(const errand& task, workspace& made, bool actual) const {
    made.open_sinks.clear();
    std::size_t demand = task.first_demand;
    for (const id sink : task.sinks) {
      bool met = actual && made.lengths[task.source][sink] <= limit_;
      if (!made.met.empty()) {
        made.met[demand / 64] |= static_cast<word>(met) << (demand % 64);
        met = ((made.met[demand / 64] >> (demand % 64)) & 1U) != 0;
      }
      if (!met)
        made.open_sinks.push_back(sink);
      ++demand;
    }
  }

  /// Bellman and Ford, over paths that alternate between cells and the outside.
  template <bool Forward>
  void spread(workspace& made, std::span<const id> origins) const noexcept {
    const bound_row outer = Forward ? from_outside : outwards;
    const bound_row inner = Forward ? from_inside : inwards;
    const hop_matrix& outside = Forward ? onward_ : backward_;
    made.bounds.clear_row(outer);
    made.bounds.clear_row(inner);
    hops* const at_outer = made.bounds[outer];
    hops* const at_inner = made.bounds[inner];
    for (const id origin : origins) {
      at_outer[origin] = at_inner[origin] = 0;
      made.bounds.relax(outer, 0, outside[origin]);
    }
    for (bool improved = true; improved;) {
      improved = false;
      for (const auto& [c, length] : made.present) {
        const id head = Forward ? c.to : c.from;
        const int offered = at_outer[Forward ? c.from : c.to] + length;
        if (offered < at_inner[head] && offered <= limit_) {
          at_inner[head] = static_cast<hops>(offered);
          made.bounds.relax(outer, at_inner[head], outside[head]);
          improved = true;
        }
      }
    }
  }

  void mark_useful(id source, workspace& made, bool actual) const noexcept {
    const hops* const before = made.bounds[from_outside];
    const hops* const after = made.bounds[outwards];
    const bool one_sink = made.open_sinks.size() == 1;
    const id sink = made.open_sinks.front();
    for (std::size_t at = 0; at < cells_.size(); ++at) {
      const auto [from, to] = cells_[at];
      const int length = made.lengths[from][to];
      if (before[from] + length + after[to] > limit_)
        continue;
      const bool outdone =
          (from != source && made.lengths[source][to] <= before[from] + length) ||
          (one_sink && to != sink && made.lengths[from][sink] <= length + after[to]);
      if (!actual || !outdone)
        made.useful[at] = 1;
    }
  }

  const schedule* plan_;
  hops limit_;
  std::size_t cell_bits_;
  hop_surveyor surveyor_;
  std::vector<id> terminals_;
  std::vector<errand> errands_;
  std::size_t demand_count_ = 0;
  std::vector<joined_table> awaiting_; ///< In the order of the stack.

  std::vector<id> places_;
  std::vector<id> waypoints_;
  std::vector<cell> cells_;
  hop_matrix onward_;
  hop_matrix backward_;
  operand left_;
  operand right_;
};

} // namespace netrel::detail::decomposition
