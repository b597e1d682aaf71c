// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/loss_units.hpp>
#include <netrel/decomposition/detail/state_table.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <span>
#include <vector>

namespace netrel::detail::analysis {

/// The engine's states for "less than so much demand is cut off from the root". A state holds the
/// demand that is lost for good; for each slot, the slots that reach it; and the *stakes*: the
/// demand behind the boundary that each set of slots could still serve.
class loss_rules final : public decomposition::state_rules {
  using verdict = decomposition::verdict;
  using slot_set = std::uint16_t;

public:
  static constexpr id max_slots = 15;

  /// `units` has an amount for each node that is not the engine's own. A node on no piece is lost
  /// from the start. Requires at most `max_slots` slots; both arguments must outlive it.
  loss_rules(const decomposition::schedule& plan, const loss_units& units)
      : plan_(&plan), units_(&units), owned_before_(plan.problem().pieces.size() + 1) {
    for (id v = 0; v < count(units.amounts); ++v)
      (plan.life(v).begin == no_id ? stranded_ : owned_before_[plan.life(v).begin + 1]) +=
          units.amounts[v];
    std::partial_sum(owned_before_.begin(), owned_before_.end(), owned_before_.begin());
  }

  [[nodiscard]] std::vector<word> empty_state() const override {
    std::vector<word> state(first_stake);
    state.front() = stranded_;
    return state;
  }

  [[nodiscard]] std::vector<word> piece_state(id position, bool up) const override {
    const auto [from, to, directed] = plan_->problem().pieces[position].ends;
    const id root = plan_->problem().root;
    reach_table reach{};
    const auto lead = [&](id tail, id head) {
      if (up && head != root)
        reach[plan_->slot(head)] = tail == root ? served : bit(plan_->slot(tail));
    };
    lead(from, to);
    if (!directed)
      lead(to, from);
    std::vector<word> state(first_stake);
    std::memcpy(&state[1], reach.data(), sizeof reach);
    return state;
  }

  std::size_t prepare(const decomposition::meeting& met, const decomposition::state_table& left,
                      const decomposition::state_table& right) override {
    tables_ = {&left, &right};
    present_.clear();
    forgotten_ = 0;
    const auto [begin, end] = met.joined.pieces;
    outside_ = owned_before_.back() - (owned_before_[end] - owned_before_[begin]);
    if (begin > 0) // the first table holds what is stranded
      outside_ += stranded_;
    for (const id node : plan_->nodes_among(met.items)) {
      const word amount = node < count(units_->amounts) ? units_->amounts[node] : 0;
      present_.push_back({plan_->slot(node), amount});
      if (!met.joined.holds(node))
        forgotten_ |= bit(plan_->slot(node));
      if (!met.joined.pieces.contains(plan_->life(node).begin))
        outside_ -= amount;
    }
    words_ = first_stake + most_stakes(left) + most_stakes(right) +
             static_cast<std::size_t>(std::popcount(forgotten_));
    return words_;
  }

  [[nodiscard]] double pair_effort() const override { return static_cast<double>(words_); }

  void combine(std::span<const id> lefts, id right,
               const decomposition::state_batch& out) const override {
    for (std::size_t i = 0; i < lefts.size(); ++i)
      out.verdicts[i] = join({tables_[0]->state(lefts[i]), tables_[1]->state(right)},
                             {out.states + i * out.stride, words_});
  }

private:
  using reach_table = std::array<slot_set, max_slots + 1>;
  static constexpr slot_set served = 1U << max_slots;
  static constexpr std::size_t first_stake = 1 + sizeof(reach_table) / sizeof(word);
  /// A stake is one word: its slots above its amount. They are kept in falling order.
  static constexpr unsigned amount_bits = 48;
  static constexpr word amount_mask = (word{1} << amount_bits) - 1;

  struct boundary_node {
    id slot;
    word amount;
  };

  static slot_set bit(id slot) noexcept { return static_cast<slot_set>(1U << slot); }

  static std::size_t most_stakes(const decomposition::state_table& table) {
    std::size_t most = 0;
    for (id key = 0; key < table.size; ++key)
      while (first_stake + most < table.state_words() && table.state(key)[first_stake + most] != 0)
        ++most;
    return most;
  }

  /// The transitive closure of both sides' reach, in which a slot reaches itself.
  [[nodiscard]] reach_table closure(std::array<const word*, 2> sides) const noexcept {
    std::array<word, first_stake - 1> either{};
    for (std::size_t w = 0; w < either.size(); ++w)
      either[w] = sides[0][1 + w] | sides[1][1 + w];
    auto reach = std::bit_cast<reach_table>(either);
    for (const boundary_node& via : present_) {
      reach[via.slot] |= bit(via.slot);
      for (const boundary_node& node : present_)
        if ((reach[node.slot] & bit(via.slot)) != 0)
          reach[node.slot] |= reach[via.slot];
    }
    return reach;
  }

  /// Puts an amount where it belongs, given all the slots that reach it. There is room for it.
  void stake(slot_set slots, word amount, std::span<word> state) const noexcept {
    if ((slots & served) != 0 || amount == 0)
      return;
    const word kept = slots & ~word{forgotten_};
    if (kept == 0) {
      state.front() += amount;
      return;
    }
    std::size_t at = first_stake;
    while (state[at] >> amount_bits > kept)
      ++at;
    if (state[at] >> amount_bits == kept)
      amount += state[at] & amount_mask;
    else
      std::shift_right(state.begin() + static_cast<std::ptrdiff_t>(at), state.end(), 1);
    state[at] = kept << amount_bits | std::min(amount, units_->threshold);
  }

  void carry_stakes(std::span<const word> stakes, const reach_table& reach,
                    std::span<word> state) const noexcept {
    for (const word each : stakes) {
      slot_set slots = 0;
      for (word rest = each >> amount_bits; rest != 0; rest &= rest - 1)
        slots |= reach[static_cast<std::size_t>(std::countr_zero(rest))];
      stake(slots, each & amount_mask, state);
    }
  }

  [[nodiscard]] verdict join(std::array<const word*, 2> sides,
                             std::span<word> state) const noexcept {
    std::ranges::fill(state, word{0});
    const reach_table reach = closure(sides);
    for (std::size_t side = 0; side < sides.size(); ++side) {
      state.front() += sides[side][0];
      carry_stakes({sides[side] + first_stake, sides[side] + tables_[side]->state_words()}, reach,
                   state);
    }
    reach_table kept{};
    word at_risk = outside_;
    for (const auto [slot, amount] : present_) {
      if ((forgotten_ & bit(slot)) != 0) {
        stake(reach[slot], amount, state);
      } else if ((reach[slot] & served) != 0) {
        kept[slot] = served;
      } else {
        kept[slot] = static_cast<slot_set>(reach[slot] & ~(forgotten_ | bit(slot)));
        at_risk += amount;
      }
    }
    if (state.front() >= units_->threshold)
      return verdict::failed;
    std::memcpy(&state[1], kept.data(), sizeof kept);
    const word room = units_->threshold - state.front();
    for (word& each : state.subspan(first_stake)) { // all amounts past the room are alike
      each = (each & ~amount_mask) | std::min(each & amount_mask, room);
      at_risk += each & amount_mask;
    }
    return at_risk < room ? verdict::succeeded : verdict::open;
  }

  const decomposition::schedule* plan_;
  const loss_units* units_;
  std::vector<word> owned_before_; ///< By piece, the demand of the nodes that earlier pieces own.
  word stranded_ = 0;

  std::array<const decomposition::state_table*, 2> tables_{};
  std::vector<boundary_node> present_;
  slot_set forgotten_ = 0;
  word outside_ = 0; ///< The demand that neither table knows of.
  std::size_t words_ = 0;
};

} // namespace netrel::detail::analysis
