// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/schedule.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

enum class verdict : std::uint8_t { open, failed, succeeded, impossible };

/// The first word of the state of a decided key, whose other state words are zero. The rules
/// never start a state with either.
inline constexpr word failed_mark = ~word{0};
inline constexpr word succeeded_mark = ~word{2};

/// The distinct keys of one region. A key is `flag_words` words that tell which conditions are
/// down, and then the state, which only the rules understand.
struct state_table {
  region where{};
  std::vector<word> words{}; ///< May be longer than the keys.
  std::size_t stride = 0;
  std::size_t flag_words = 0;
  id size = 0;

  [[nodiscard]] const word* flags(id key) const noexcept { return words.data() + key * stride; }
  [[nodiscard]] const word* state(id key) const noexcept { return flags(key) + flag_words; }
  [[nodiscard]] std::size_t state_words() const noexcept { return stride - flag_words; }

  [[nodiscard]] verdict verdict_of(id key) const noexcept {
    const word first = *state(key);
    if (first == failed_mark)
      return verdict::failed;
    return first == succeeded_mark ? verdict::succeeded : verdict::open;
  }
};

/// The low bits of the flags belong to exclusive pieces; condition slots follow.
inline constexpr id exclusive_bits = 3;
inline constexpr word exclusive_flags = (word{1} << exclusive_bits) - 1;

inline void set_flag(word* flags, id slot) noexcept {
  flags[(slot + exclusive_bits) / 64] |= word{1} << ((slot + exclusive_bits) % 64);
}

[[nodiscard]] inline bool has_flag(const word* flags, id slot) noexcept {
  return ((flags[(slot + exclusive_bits) / 64] >> ((slot + exclusive_bits) % 64)) & 1U) != 0;
}

/// Where the rules write the results of one batch.
struct state_batch {
  word* states;
  std::size_t stride;
  verdict* verdicts;
};

/// What a state is and how two combine. The engine calls it a batch at a time, so the virtual
/// call costs nothing, and neither side is compiled again for each scalar.
class state_rules {
public:
  state_rules() = default;
  state_rules(const state_rules&) = delete;
  state_rules(state_rules&&) = delete;
  state_rules& operator=(const state_rules&) = delete;
  state_rules& operator=(state_rules&&) = delete;
  virtual ~state_rules() = default;

  /// The state of no pieces at all.
  [[nodiscard]] virtual std::vector<word> empty_state() const = 0;

  /// The state of one piece, of one length whether it is up or down.
  [[nodiscard]] virtual std::vector<word> piece_state(id position, bool up) const = 0;

  /// Gets ready for one join, and returns how many words its states take.
  virtual std::size_t prepare(const meeting& met, const state_table& left,
                              const state_table& right) = 0;

  /// The time that a pair of the prepared join takes, with that of a narrow partition as 1.
  [[nodiscard]] virtual double pair_effort() const = 0;

  /// Combines each of the open states `lefts` with the open state `right`. Equivalent results
  /// should be equal word for word. Called from several threads at once.
  virtual void combine(std::span<const id> lefts, id right, const state_batch& out) const = 0;
};

} // namespace netrel::detail::decomposition
