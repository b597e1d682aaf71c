// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/key_index.hpp>
#include <netrel/core/detail/portable.hpp>
#include <netrel/decomposition/detail/state_table.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// Undirected connectivity. A state is a partition of the boundary: each slot holds the slot of
/// its block's leader, and a mark if the block holds a terminal. The leader is the member that is
/// forgotten last, so a state is canonical as it stands and forgetting never relabels.
/// This is all of it but the inner loops.
class partition_states : public state_rules {
public:
  [[nodiscard]] std::vector<word> empty_state() const override { return singletons_; }

  [[nodiscard]] std::vector<word> piece_state(id position, bool up) const override {
    const link& ends = plan_->problem().pieces[position].ends;
    const id leader = plan_->rank(ends.from) > plan_->rank(ends.to) ? ends.from : ends.to;
    std::vector<word> state = singletons_;
    for (const id node : {ends.from, ends.to}) {
      const bool marked = plan_->is_terminal(node) || (up && plan_->is_terminal(ends.other(node)));
      set_label(state.data(), plan_->slot(node),
                plan_->slot(up ? leader : node) | (marked ? mark_ : 0U));
    }
    return state;
  }

  std::size_t prepare(const meeting& met, const state_table& left,
                      const state_table& right) override {
    left_ = &left;
    right_ = &right;
    all_terminals_seen_ = plan_->owns_all_terminals(met.joined.pieces);
    new_marks_.assign(words_, 0);
    forgotten_.assign(words_, 0);
    right_slots_.clear();
    for (const id node : plan_->nodes_among(met.items))
      seniority_[plan_->slot(node)] = word{plan_->rank(node)} << 32U | plan_->slot(node);
    for (const id node : plan_->nodes_among(met.forgotten))
      set_label(forgotten_.data(), plan_->slot(node), ~0U);
    for (const id node : plan_->nodes_among(met.right->items)) {
      right_slots_.push_back({plan_->slot(node), plan_->is_terminal(node)});
      if (plan_->is_terminal(node) && !met.left->holds(node))
        set_label(new_marks_.data(), plan_->slot(node), mark_);
    }
    if (!hubs_.empty())
      prepare_hubs(met);
    return words_;
  }

  [[nodiscard]] double pair_effort() const override { return static_cast<double>(vectors_); }

protected:
  struct right_slot {
    id slot;
    bool is_terminal;
  };

  partition_states(const schedule& plan, std::size_t label_bytes, unsigned mark,
                   std::size_t vectors)
      : vectors_(vectors), plan_(&plan), label_bytes_(label_bytes), mark_(mark),
        words_(vectors * sizeof(short_vector<word>) / sizeof(word)) {
    singletons_.resize(words_);
    seniority_.resize(words_ * sizeof(word) / label_bytes);
    for (id slot = 0; slot < count(seniority_); ++slot)
      set_label(singletons_.data(), slot, slot);
    const instance& problem = plan.problem();
    if (problem.has_exclusive_pieces && problem.terminals.size() == 2)
      for (const id node : problem.terminals)
        hubs_.push_back({node, problem.has_one_piece_up_at(node)});
  }

  // NOLINTBEGIN(*-non-private-member-variables-in-classes): the inner loops read them
  std::size_t vectors_;
  std::vector<word> singletons_;
  std::vector<word> seniority_; ///< For each slot, its node's rank above the slot itself.
  std::vector<word> new_marks_;
  std::vector<word> forgotten_;
  std::vector<right_slot> right_slots_;
  std::vector<id> dead_ends_; ///< The slots of hubs that stay, but can gain no second neighbour.
  const state_table* left_ = nullptr;
  const state_table* right_ = nullptr;
  bool all_terminals_seen_ = false;
  // NOLINTEND(*-non-private-member-variables-in-classes)

private:
  /// One of the two terminals of an instance with exclusive pieces. It is on most boundaries.
  struct hub {
    id node;
    bool has_one_spoke;
  };

  /// Few tables own a hub, and a hub outlives its neighbours. Left at that, every partition would
  /// be carried along with a choice whose fate is sealed.
  void prepare_hubs(const meeting& met) {
    all_terminals_seen_ = true;
    dead_ends_.clear();
    for (const auto [node, has_one_spoke] : hubs_) {
      const bool stays = met.joined.holds(node);
      if (!stays && !met.joined.pieces.contains(plan_->life(node)))
        all_terminals_seen_ = false;
      if (stays && has_one_spoke)
        dead_ends_.push_back(plan_->slot(node));
    }
  }

  void set_label(word* state, id slot, unsigned value) const noexcept {
    std::byte* const at = reinterpret_cast<std::byte*>(state) + slot * label_bytes_;
    if (const auto wide = static_cast<std::uint16_t>(value); label_bytes_ == sizeof wide)
      std::memcpy(at, &wide, sizeof wide);
    else
      *at = static_cast<std::byte>(value);
  }

  const schedule* plan_;
  std::size_t label_bytes_;
  unsigned mark_;
  std::size_t words_;
  std::vector<hub> hubs_;
};

/// `FixedVectors` is the length of a state, or 0 for a length known only at run time.
template <std::unsigned_integral Label, std::size_t FixedVectors>
class partition_rules final : public partition_states {
  using vector = short_vector<Label>;
  static constexpr std::size_t lanes = vector::size;
  static constexpr std::size_t vector_words = sizeof(vector) / sizeof(word);
  static constexpr Label mark = Label{1} << (std::numeric_limits<Label>::digits - 2);
  static constexpr Label slot_bits = mark - 1;

public:
  static constexpr std::size_t max_slots = FixedVectors == 0 ? mark : FixedVectors * lanes;

  explicit partition_rules(const schedule& plan)
      : partition_states(plan, sizeof(Label), mark,
                         std::max(FixedVectors, (plan.node_slots() + lanes - 1) / lanes)) {}

  /// Each step runs over the whole batch, so that its loop is free of unpredictable branches.
  void combine(std::span<const id> lefts, id right, const state_batch& out) const override {
    copy_in(lefts, out);
    const word* blocks = right_->state(right);
    for (const auto& [slot, is_terminal] : right_slots_) {
      const Label own = label(blocks, slot);
      const id leader = own & slot_bits;
      const bool brings_mark = (own & mark) != 0 && !is_terminal;
      if (leader != slot || brings_mark)
        merge(slot, leader, own & mark, lefts.size(), out);
    }
    std::array<bool, key_index::batch_size> stranded; // NOLINT(*-member-init): filled if used
    BOOST_ASSERT(lefts.size() <= stranded.size());
    const std::size_t watched = dead_ends_.empty() ? 0 : lefts.size();
    for (std::size_t i = 0; i < watched; ++i)
      stranded[i] = strands_a_hub(out.states + i * out.stride);
    judge_and_forget(lefts.size(), out);
    for (std::size_t i = 0; i < watched; ++i)
      if (stranded[i] && out.verdicts[i] == verdict::open)
        out.verdicts[i] = verdict::failed;
  }

private:
  [[nodiscard]] std::size_t vectors() const noexcept {
    return FixedVectors == 0 ? vectors_ : FixedVectors;
  }

  static Label label(const word* state, id slot) noexcept {
    Label value = 0;
    std::memcpy(&value, reinterpret_cast<const std::byte*>(state) + slot * sizeof value,
                sizeof value);
    return value;
  }

  static vector load(const word* state, std::size_t v) noexcept {
    vector labels{};
    std::memcpy(&labels, state + v * vector_words, sizeof labels);
    return labels;
  }

  static void store(word* state, std::size_t v, vector labels) noexcept {
    std::memcpy(state + v * vector_words, &labels, sizeof labels);
  }

  static vector every(Label value) noexcept { return vector::every(value); }

  /// How many lanes of a comparison are true.
  static unsigned lanes_set(vector compared) noexcept {
    std::array<word, vector_words> ones{};
    store(ones.data(), 0, compared & every(1));
    return static_cast<unsigned>(((ones[0] + ones[1]) * 0x0101010101010101U) >> 56U);
  }

  void copy_in(std::span<const id> lefts, state_batch out) const noexcept {
    const word* const states = left_->state(0);
    const std::size_t stride = left_->stride;
    const word* const new_marks = new_marks_.data();
    for (const id left : lefts) {
      for (std::size_t v = 0; v < vectors(); ++v)
        store(out.states, v, load(states + left * stride, v) | load(new_marks, v));
      out.states += out.stride;
    }
  }

  void merge(id first, id second, unsigned extra_mark, std::size_t size,
             state_batch out) const noexcept {
    const word* const seniority = seniority_.data();
    for (; size > 0; --size, out.states += out.stride) {
      const Label a = label(out.states, first);
      const Label b = label(out.states, second);
      const word leader = std::max(seniority[a & slot_bits], seniority[b & slot_bits]);
      const vector merged = every(static_cast<Label>(leader | ((a | b) & mark) | extra_mark));
      for (std::size_t v = 0; v < vectors(); ++v) {
        const vector labels = load(out.states, v);
        const vector members = equal(labels, every(a)) | equal(labels, every(b));
        store(out.states, v, (merged & members) | (labels & ~members));
      }
    }
  }

  /// Whether the block of a dead end is about to lose all its other members.
  [[nodiscard]] bool strands_a_hub(const word* state) const noexcept {
    bool found = false;
    for (const id slot : dead_ends_) {
      unsigned leaving = 0;
      unsigned staying = 0;
      for (std::size_t v = 0; v < vectors(); ++v) {
        const vector members = equal(load(state, v), every(label(state, slot)));
        leaving += lanes_set(members & load(forgotten_.data(), v));
        staying += lanes_set(members & ~load(forgotten_.data(), v));
      }
      found = found || (leaving > 0 && staying == 1);
    }
    return found;
  }

  /// One marked block with every terminal in it is success. Short of that, a marked block that
  /// loses its leader has left the boundary for good, which is failure.
  void judge_and_forget(std::size_t size, state_batch out) const noexcept {
    const word* const singletons = singletons_.data();
    const word* const forgotten = forgotten_.data();
    const bool may_succeed = all_terminals_seen_;
    for (std::size_t i = 0; i < size; ++i, out.states += out.stride) {
      unsigned marked = 0;
      vector lost{};
      for (std::size_t v = 0; v < vectors(); ++v) {
        const vector labels = load(out.states, v);
        const vector alone = load(singletons, v);
        const vector gone = load(forgotten, v);
        const vector marked_leaders = equal(labels, alone | every(mark));
        if (may_succeed)
          marked += lanes_set(marked_leaders);
        lost = lost | (marked_leaders & gone);
        store(out.states, v, (alone & gone) | (labels & ~gone));
      }
      const verdict otherwise = lanes_set(lost) > 0 ? verdict::failed : verdict::open;
      out.verdicts[i] = marked == 1 ? verdict::succeeded : otherwise;
    }
  }
};

} // namespace netrel::detail::decomposition
