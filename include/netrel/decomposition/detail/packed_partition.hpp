// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <bit>

namespace netrel::detail::decomposition {

/// A partition of up to 16 slots in one word, four bits each. A slot holds the lowest slot of its
/// block, the *leader*. With `Marks`, the leader of a block that holds a terminal has the label 15
/// instead, so there is one slot fewer. Without, every block holds one.
template <bool Marks>
class packed_partition {
public:
  static constexpr id max_slots = Marks ? 15 : 16;
  static constexpr word singletons = Marks ? 0x0edcba9876543210U : 0xfedcba9876543210U;
  /// As the `changed` slot: the partition is the same.
  static constexpr id same = 16;

  struct image {
    word key;
    /// The one slot that became or ceased to be a leader. For a new mark it is 0, which always is.
    id changed;
  };

  [[nodiscard]] static image merged(word key, id a, id b) noexcept {
    const id first = leader(key, a);
    const id second = leader(key, b);
    const id senior = std::min(first, second);
    const id junior = std::max(first, second);
    word members = labelled(key, junior);
    word brought = 0;
    if constexpr (Marks) {
      members |= at(junior);
      brought = static_cast<word>(label(key, junior) == mark) * mark << bits * senior;
    }
    return {relabelled(key, members, senior) | brought, first == second ? same : junior};
  }

  /// With `slot` in a block of its own, and without a mark unless it was alone already.
  [[nodiscard]] static image isolated(word key, id slot) noexcept {
    const id own = label(key, slot);
    const word followers = followers_of(key, slot);
    const id heir = static_cast<id>(std::countr_zero(followers | at(mark))) / bits;
    word left = relabelled(relabelled(key, followers, heir), at(slot), slot);
    if constexpr (Marks)
      left |= (followers & (0 - followers)) * (own == mark ? mark : 0);
    const id if_leader = followers == 0 ? same : heir;
    return {left, own < slot ? slot : if_leader};
  }

  [[nodiscard]] static image marked(word key, id slot) noexcept {
    const word with_mark = key | mark * at(leader(key, slot));
    return {with_mark, with_mark == key ? same : 0};
  }

  /// Whether `slot` is all that is left of a block that holds a terminal.
  [[nodiscard]] static bool is_last_of_marked(word key, id slot) noexcept {
    return ((label(key, slot) ^ (Marks ? mark : slot)) | followers_of(key, slot)) == 0;
  }

  [[nodiscard]] static bool has_other_mark(word key, id slot) noexcept {
    return Marks && labelled(key, mark) != at(slot);
  }

private:
  static constexpr id bits = 4;
  static constexpr id mark = 15;
  static constexpr word ones = 0x1111111111111111U;

  static word at(id slot) noexcept { return word{1} << bits * slot; }
  static id label(word key, id slot) noexcept { return static_cast<id>(key >> bits * slot) & mark; }

  static id leader(word key, id slot) noexcept {
    return Marks ? std::min(label(key, slot), slot) : label(key, slot);
  }

  /// The lowest bit of each slot that holds `value`.
  static word labelled(word key, id value) noexcept {
    word differs = key ^ ones * value;
    differs |= differs >> 1U;
    differs |= differs >> 2U;
    return ~differs & (Marks ? ones >> bits : ones);
  }

  static word followers_of(word key, id slot) noexcept { return labelled(key, slot) & ~at(slot); }

  static word relabelled(word key, word members, id value) noexcept {
    return (key & ~(members * mark)) | members * value;
  }
};

} // namespace netrel::detail::decomposition
