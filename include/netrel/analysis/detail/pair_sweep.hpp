// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/decomposition/detail/replay.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail {

/// Reads every pair's answer from one recording of "a chosen source reaches a chosen sink".
///
/// A key has chosen neither end, one, or both. With no end chosen, its weight is the same for all
/// pairs; with both, so is its derivative. One pass each way gives those. Weights with one end
/// chosen are then carried up the tree, a row for each such node, and a pair is answered by one
/// dot product at the join where its two ends meet.
template <Semiring W>
class pair_sweep {
public:
  using answer_sink = std::function<void(id, id, const probability<W>&)>;

  /// The elements after those of `chances` choose each node as the source, and then as the sink.
  /// `answer(source, sink, probability)` is called once for each pair that was recorded.
  static void run(const decomposition::recording& steps, std::vector<probability<W>> chances,
                  id node_count, const budget& limits, const answer_sink& answer) {
    pair_sweep(std::move(chances), node_count, limits).sweep(steps, answer);
  }

private:
  using table = std::vector<W>;
  static constexpr std::uint8_t both_ends = 3;

  pair_sweep(std::vector<probability<W>> chances, id node_count, const budget& limits)
      : limits_(&limits), pace_(&limits), first_choice_(count(chances)), node_count_(node_count),
        chances_(std::move(chances)) {
    chances_.resize(first_choice_ + 2 * std::size_t{node_count}, never<W>());
  }

  void sweep(const decomposition::recording& steps, const answer_sink& answer) {
    const decomposition::replay<W> base(steps, chances_, true, limits_);
    for (const bool of_reliability : {true, false})
      (void)base.backward(of_reliability, [&](const table& adjoints) {
        adjoints_[of_reliability ? 0 : 1].push_back(adjoints);
      });
    std::vector<carried> stack(1);
    stack.front().add_key(0);
    auto operands = base.operands().begin();
    for (const auto& step : steps) {
      if (const auto* weights = std::get_if<decomposition::piece_weights>(&step)) {
        stack.push_back(of_piece(*weights));
        continue;
      }
      carried joined = join(std::get<decomposition::recorded_join>(step),
                            {&stack.end()[-2], &stack.back()}, *operands++, answer);
      stack.pop_back();
      stack.back() = std::move(joined);
      adjoints_[0].pop_back();
      adjoints_[1].pop_back();
    }
  }

  /// The weights of one table with one end chosen. Index 0 is for sources, and 1 for sinks.
  struct carried {
    std::vector<std::uint8_t> chosen; ///< For each key, a bit for each end,
    std::vector<id> place;            ///< and its position among the keys with the same bits.
    std::array<id, 4> keys{};
    std::array<std::vector<id>, 2> nodes;
    std::array<table, 2> rows; ///< For each such key, a weight for each of `nodes`.

    void add_key(std::uint8_t ends) {
      chosen.push_back(ends);
      place.push_back(keys[ends]++);
    }
    [[nodiscard]] std::size_t row_start(unsigned end, id key) const {
      return place[key] * nodes[end].size();
    }
  };

  [[nodiscard]] carried of_piece(const decomposition::piece_weights& weights) {
    carried made;
    const unsigned own = weights.own_position;
    const id element = weights.elements[own];
    if (element == no_id || element < first_choice_) {
      for (std::size_t t = 0; t < weights.terms.size(); ++t)
        made.add_key(0);
      return made;
    }
    const unsigned end = (element - first_choice_) / node_count_;
    made.nodes[end] = {(element - first_choice_) % node_count_};
    chances_[element] = {};
    const table if_chosen = weights.weights<W>(chances_);
    chances_[element] = never<W>();
    for (std::size_t t = 0; t < weights.terms.size(); ++t) {
      const bool is_chosen = !decomposition::piece_weights::has(weights.terms[t].down, own);
      made.add_key(static_cast<std::uint8_t>(is_chosen ? 1U << end : 0));
      if (is_chosen)
        made.rows[end].push_back(if_chosen[t]);
    }
    return made;
  }

  using sides = std::array<const carried*, 2>;

  static void for_each_term(const decomposition::recorded_join& step,
                            std::invocable<std::array<id, 2>, id> auto visit) {
    step.for_each_run([&](id right, std::span<const decomposition::recorded_join::term> run) {
      for (const decomposition::recorded_join::term term : run)
        visit({term.left, right}, term.target);
    });
  }

  void add_scaled(W* to, const W* from, std::size_t size, const W& factor) {
    pace_.count_row(size);
    for (std::size_t i = 0; i < size; ++i) {
      pace_.count_term();
      decomposition::add_product(to[i], from[i], factor);
    }
  }

  carried join(const decomposition::recorded_join& step, sides from,
               const std::array<table, 2>& base, const answer_sink& answer) {
    std::vector<std::uint8_t> chosen(step.size);
    for_each_term(step, [&](std::array<id, 2> keys, id target) {
      chosen[target] = from[0]->chosen[keys[0]] | from[1]->chosen[keys[1]];
    });
    carried made;
    for (const std::uint8_t ends : chosen)
      made.add_key(ends);
    for (unsigned end = 0; end < 2; ++end) {
      for (const carried* side : from)
        made.nodes[end].insert(made.nodes[end].end(), side->nodes[end].begin(),
                               side->nodes[end].end());
      // The operands, the result and the folded derivatives are all of about this size.
      constexpr std::size_t copies = 6;
      limits_->require("all pairs",
                       copies * sizeof(W) * made.keys[1U << end] * made.nodes[end].size());
      made.rows[end].assign(made.keys[1U << end] * made.nodes[end].size(), W(0));
    }
    if (step.failed == no_id && step.succeeded == no_id) // the last join merges all that is decided
      carry(step, from, base, made);
    for (unsigned end = 0; end < 2; ++end)
      answer_across(step, from, end, answer);
    return made;
  }

  void carry(const decomposition::recorded_join& step, sides from, const std::array<table, 2>& base,
             carried& made) {
    decomposition::run_kernel<W>([&] {
      for_each_term(step, [&](std::array<id, 2> keys, id target) {
        if (made.chosen[target] == 0 || made.chosen[target] == both_ends)
          return;
        const unsigned end = made.chosen[target] - 1U;
        const unsigned side = from[0]->chosen[keys[0]] == 0 ? 1 : 0;
        const std::size_t offset = side == 0 ? 0 : from[0]->nodes[end].size();
        add_scaled(&made.rows[end][made.row_start(end, target) + offset],
                   &from[side]->rows[end][from[side]->row_start(end, keys[side])],
                   from[side]->nodes[end].size(), base[1 - side][keys[1 - side]]);
      });
    });
  }

  /// Answers the pairs with end `end` on the left and the other end on the right.
  void answer_across(const decomposition::recorded_join& step, sides from, unsigned end,
                     const answer_sink& answer) {
    const std::array<unsigned, 2> ends{end, 1 - end};
    // The side with fewer nodes is folded into the derivatives first.
    const unsigned few = from[0]->nodes[ends[0]].size() < from[1]->nodes[ends[1]].size() ? 0 : 1;
    const std::vector<id>& inner = from[few]->nodes[ends[few]];
    const std::vector<id>& outer = from[1 - few]->nodes[ends[1 - few]];
    if (inner.empty())
      return;
    const std::size_t outer_keys = from[1 - few]->keys[1U << ends[1 - few]];
    std::array<table, 2> sums;
    for (unsigned kind = 0; kind < 2; ++kind) {
      table folded(outer_keys * inner.size(), W(0));
      sums[kind].assign(inner.size() * outer.size(), W(0));
      decomposition::run_kernel<W>([&] {
        for_each_term(step, [&](std::array<id, 2> keys, id target) {
          if (from[0]->chosen[keys[0]] == 1U << ends[0] &&
              from[1]->chosen[keys[1]] == 1U << ends[1])
            add_scaled(&folded[from[1 - few]->place[keys[1 - few]] * inner.size()],
                       &from[few]->rows[ends[few]][from[few]->row_start(ends[few], keys[few])],
                       inner.size(), adjoints_[kind].back()[target]);
        });
        for (std::size_t key = 0; key < outer_keys; ++key)
          for (std::size_t i = 0; i < inner.size(); ++i)
            add_scaled(&sums[kind][i * outer.size()],
                       &from[1 - few]->rows[ends[1 - few]][key * outer.size()], outer.size(),
                       folded[key * inner.size() + i]);
      });
    }
    for (std::size_t at = 0; at < sums[0].size(); ++at) {
      std::array<id, 2> pair{};
      pair[ends[few]] = inner[at / outer.size()];
      pair[ends[1 - few]] = outer[at % outer.size()];
      pace_.count_term();
      answer(pair[0], pair[1], probability<W>{sums[0][at], sums[1][at]});
    }
  }

  const budget* limits_;
  decomposition::replay_pacer<W> pace_;
  id first_choice_;
  id node_count_;
  std::vector<probability<W>> chances_;
  std::array<std::vector<table>, 2> adjoints_; ///< Of R and of Q, the next join's last.
};

} // namespace netrel::detail
