// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/arithmetic_pacer.hpp>
#include <netrel/core/detail/portable.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/decomposition/detail/arithmetic.hpp>
#include <netrel/decomposition/detail/dot_product.hpp>
#include <netrel/decomposition/detail/subset_plan.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// The recursion over subsets of nodes, which takes 3^n / 4 terms however many links there are.
///
/// reach(S) is the chance that the highest node of S reaches all of S without leaving it. Let v be
/// the second highest, and A what the highest reaches without v. Then A has an arc to v and none to
/// the rest of B = S - A, which v must therefore reach:
///
///     reach(S) = the sum over A of reach(A) some(A, v) none(A, B - v) reach(B).
///
/// Gilbert's and Buzacott's forms subtract from 1, and divide to be quick. This one only adds and
/// multiplies, so both sides of the answer keep their relative precision.
template <Semiring W>
class subset_recursion {
public:
  subset_recursion(const subset_plan& plan, const budget& limits)
      : plan_(&plan), limits_(&limits), crew_(std::min(limits.threads(), max_threads)) {}

  /// `chances` are by element. Throws `interruption` at a limit.
  [[nodiscard]] probability<W> solve(const std::vector<probability<W>>& chances) {
    allocate(chances);
    probability<W> total{W(0), W(0)};
    for (word struck = 0; struck < word{1} << plan_->risks.size(); ++struck) {
      std::vector<probability<W>> given = chances;
      W weight(1);
      for (word rest = struck; const auto& [element, members] : plan_->risks) {
        const bool strikes = (rest & 1U) != 0;
        rest >>= 1U;
        weight = weight * (strikes ? chances[element].q : chances[element].p);
        if (strikes)
          for (const id victim : members)
            given[victim] = never<W>();
      }
      read_chances(given);
      for (id top = 0; top < plan_->inner; ++top) {
        reach_[only(top)] = W(1);
        for (id second = 0; second < top; ++second)
          find_reach(top, second);
      }
      add_share(total, weight, sum_up());
    }
    return total;
  }

private:
  static constexpr unsigned max_threads = 64;
  /// Subsets come in blocks that differ only in the *low* nodes, and `panel` ways to split the high
  /// nodes are taken together. At these sizes both panels stay in the second-level cache.
  static constexpr id max_low = 8;
  static constexpr std::size_t panel = 64;
  static constexpr std::size_t panel_stride =
      panel + 4; // no power of two, to spread over the cache

  struct alignas(128) member {
    arithmetic_pacer<W> pace;
    W* row;
    W* inside;  ///< For each low part of A, a factor for each way to split.
    W* outside; ///< Likewise for B.

    void step() {
      if (pace.must_stop())
        throw interruption{pace.stopped().value_or(stop_reason::time_limit)};
    }
  };

  static node_set only(id node) noexcept { return node_set{1} << node; }
  static id lowest(node_set nodes) noexcept { return static_cast<id>(std::countr_zero(nodes)); }
  /// The subsets of `all` in rising order, and then the empty one again.
  static node_set next_subset(node_set part, node_set all) noexcept { return (part - all) & all; }
  static id low_count(id nodes) noexcept { return std::min(max_low, (nodes + 1) / 2); }

  static void add_share(probability<W>& total, const W& weight, const probability<W>& outcome) {
    add_product(total.p, weight, outcome.p);
    add_product(total.q, weight, outcome.q);
  }

  NETREL_DETAIL_COLD void allocate(const std::vector<probability<W>>& chances) {
    const std::size_t subsets = only(plan_->inner);
    const std::size_t block = only(low_count(plan_->inner));
    std::size_t bytes = sizeof(W);
    if constexpr (requires(const W& value) { value.heap_bytes(); })
      for (const probability<W>& chance : chances)
        bytes += chance.q.heap_bytes();
    const std::size_t rows = block * panel_stride;
    const std::size_t a_member = 2 * rows + std::max(block, panel);
    const std::size_t total = subsets + subsets / 4 + block * block + crew_.size() * a_member;
    if (total > limits_->memory_limit() / bytes)
      throw interruption{stop_reason::memory_limit};
    values_ = std::vector<W>(total, W(0));
    reach_ = values_.data();
    leaving_ = reach_ + subsets;
    low_cuts_ = leaving_ + subsets / 4;
    members_.clear();
    for (W* own = low_cuts_ + block * block; members_.size() < crew_.size(); own += a_member)
      members_.push_back({arithmetic_pacer<W>(limits_), own + 2 * rows, own, own + rows});
  }

  NETREL_DETAIL_COLD void read_chances(const std::vector<probability<W>>& chances) {
    const auto chance_of = [&](id element) {
      return element == no_id ? probability<W>{} : chances[element];
    };
    nodes_ = std::vector<probability<W>>(plan_->node_elements.size(), never<W>());
    for (id node = 0; node < count(nodes_); ++node)
      nodes_[node] = chance_of(plan_->node_elements[node]);
    arcs_ = std::vector<probability<W>>(nodes_.size() * plan_->inner, never<W>());
    for (const auto& [from, to, element] : plan_->arcs)
      arcs_[to * plan_->inner + from] = either(arc(from, to), chance_of(element));
  }

  [[nodiscard]] const probability<W>& arc(id from, id to) const {
    return arcs_[to * plan_->inner + from];
  }

  /// No arc from `from` to `to` works.
  [[nodiscard]] W none(node_set from, node_set to) const {
    W all_fail(1);
    for (; to != 0; to &= to - 1)
      for (node_set rest = from; rest != 0; rest &= rest - 1)
        all_fail = all_fail * arc(lowest(rest), lowest(to)).q;
    return all_fail;
  }

  /// For each subset of `nodes` in rising order, `start` times the factors of its members.
  static void products(W* row, const W& start, node_set nodes, std::invocable<id> auto factor_of) {
    row[0] = start;
    for (std::size_t made = 1; nodes != 0; nodes &= nodes - 1, made *= 2) {
      const W factor = factor_of(lowest(nodes));
      for (std::size_t i = 0; i < made; ++i)
        row[made + i] = row[i] * factor;
    }
  }

  /// For each subset of the first `nodes`, the chance that it or `high` has an arc to `to`.
  void some_arc(W* row, node_set high, id nodes, id to, member& self) const {
    row[0] = W(0);
    for (; high != 0; high &= high - 1)
      row[0] = arc(lowest(high), to).p + W(arc(lowest(high), to).q * row[0]);
    for (id from = 0; from < nodes; ++from)
      for (node_set part = 0; part < only(from); ++part, self.step())
        row[only(from) + part] = arc(from, to).p + W(arc(from, to).q * row[part]);
  }

  /// Each block's sums are made by one thread, so the answer does not depend on their number.
  void for_each_block(id high_count, const std::function<void(node_set, member&)>& job) {
    constexpr id worth_threads = 6;
    const node_set last = only(high_count) - 1;
    if (high_count < worth_threads)
      for (node_set block = 0; block <= last; ++block)
        job(block, members_.front());
    else // the fullest first
      crew_.for_each(std::size_t{last} + 1, [&](std::size_t index, unsigned thread) {
        job(last - static_cast<node_set>(index), members_[thread]);
      });
  }

  /// For all the sets whose two highest nodes these are.
  void find_reach(id top, id second) {
    low_ = low_count(second);
    run_kernel<W>([&] {
      member& self = members_.front();
      some_arc(leaving_, only(top), second, second, self);
      for (node_set part = 0; part < only(second); ++part, self.step())
        leaving_[part] = leaving_[part] * reach_[only(top) + part];
    });
    W* cuts = low_cuts_;
    for (node_set inside = 0; inside < only(low_); ++inside, members_.front().step()) {
      const node_set others = only(low_) - 1 - inside;
      products(cuts, W(1), others, [&](id to) { return none(inside, only(to)); });
      cuts += only(static_cast<id>(std::popcount(others)));
    }
    for_each_block(second - low_, [&](node_set block, member& self) {
      const node_set high = block << low_;
      W* const sums = &reach_[only(top) + only(second) + high];
      std::fill_n(sums, only(low_), W(0));
      run_kernel<W>([&] {
        node_set inside = 0;
        do {
          std::size_t columns = 0;
          do {
            fill_column(columns++, top, inside, second, high - inside, self);
            inside = next_subset(inside, high);
          } while (inside != 0 && columns < panel);
          add_panel(sums, columns, self);
        } while (inside != 0);
      });
    });
  }

  /// Gives each side of one split of the high nodes all of the factors but those from low to low.
  void fill_column(std::size_t column, id top, node_set inside, id second, node_set outside,
                   member& self) const {
    const node_set from = inside | only(top);
    const node_set lows = only(low_) - 1;
    W* const row = self.row;
    products(row, none(from, outside), lows, [&](id low) { return none(only(low), outside); });
    for (node_set part = 0; part <= lows; ++part)
      self.inside[part * panel_stride + column] = row[part] * leaving_[inside + part];
    products(row, W(1), lows, [&](id low) { return none(from, only(low)); });
    for (node_set part = 0; part <= lows; ++part)
      self.outside[part * panel_stride + column] =
          row[part] * reach_[only(second) + outside + part];
    self.step();
  }

  void add_panel(W* sums, std::size_t columns, member& self) const {
    const W* cut = low_cuts_;
    for (node_set inside = 0; inside < only(low_); ++inside) {
      const node_set others = only(low_) - 1 - inside;
      node_set outside = 0;
      do {
        add_product(sums[inside + outside], *cut++,
                    dot_product(&self.inside[inside * panel_stride],
                                &self.outside[outside * panel_stride], columns));
        self.step();
        outside = next_subset(outside, others);
      } while (outside != 0);
    }
  }

  /// Sums over the set that the root reaches. Only here do failing nodes come in.
  [[nodiscard]] probability<W> sum_up() {
    const id root = plan_->inner - 1;
    low_ = low_count(root);
    std::vector<probability<W>> shares(only(root - low_), {W(0), W(0)});
    for_each_block(root - low_, [&](node_set block, member& self) {
      run_kernel<W>([&] { sum_block(only(root) + (block << low_), shares[block], self); });
    });
    probability<W> total{W(0), nodes_[root].q};
    for (const probability<W>& share : shares)
      add_share(total, W(1), share);
    return total;
  }

  void sum_block(node_set high, probability<W>& share, member& self) const {
    const node_set block = only(low_);
    W* const row = self.row;
    W* const weights = self.inside;
    std::copy_n(&reach_[high], block, weights);
    for (id node = 0; node < count(nodes_); ++node, self.step()) {
      const auto& [up, down] = nodes_[node];
      const bool is_sink = node >= plan_->inner;
      if (is_sink) { // it is the first sink to be reached
        some_arc(row, high, low_, node, self);
        add_product(share.p, up, dot_product(weights, row, block));
      }
      W start = up;
      for (node_set rest = high; rest != 0; rest &= rest - 1)
        start = start * arc(lowest(rest), node).q;
      products(row, start, block - 1, [&](id low) { return arc(low, node).q; });
      const node_set itself = is_sink ? 0 : only(node);
      for (node_set part = 0; part < block; ++part)
        weights[part] = weights[part] * (((high + part) & itself) != 0 ? up : W(down + row[part]));
    }
    const bool has_sinks = count(nodes_) > plan_->inner;
    for (node_set part = 0; part < block; ++part)
      (has_sinks || (plan_->needed & ~(high + part)) != 0 ? share.q : share.p) += weights[part];
  }

  const subset_plan* plan_;
  const budget* limits_;
  team crew_;
  std::vector<member> members_;
  std::vector<probability<W>> nodes_;
  std::vector<probability<W>> arcs_; ///< From each inner node to each node, parallels together.
  std::vector<W> values_;            ///< Holds the next three, and the members' rows.
  W* reach_ = nullptr;
  W* leaving_ = nullptr;  ///< reach(A) some(A, v), by the nodes of A under v.
  W* low_cuts_ = nullptr; ///< none(A, B) for disjoint sets of low nodes, in the order of use.
  id low_ = 0;
};

} // namespace netrel::detail::decomposition
