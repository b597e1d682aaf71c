// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/arithmetic.hpp>
#include <netrel/decomposition/detail/state_table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

/// Drops the pairs of states whose probability, the product of their masses, is below `threshold`.
struct truncation {
  double threshold = 0;
  std::vector<double> left_masses{};
  std::vector<double> right_masses{};
  dropped_pairs* notes = nullptr; ///< If not null, it is told which they are.
};

/// Chooses the pairs of one join: those that agree on the shared conditions, make no exclusive
/// choice twice, and are likely enough. The left keys are ordered so that each right key meets one
/// run of them.
class pairing {
public:
  struct row {
    id right;
    std::span<const id> lefts;
    bool decided; ///< One side has its verdict already.
  };

  /// `shared` selects the flags that must agree. With `skip_decided`, decided left keys have been
  /// counted and go no further.
  void choose(const state_table& left, const state_table& right, std::span<const word> shared,
              const truncation& cut, bool skip_decided) {
    left_ = &left;
    right_ = &right;
    shared_ = shared;
    cut_ = &cut;
    rows_.clear();
    pairs_ = 0;
    dropped_ = 0;
    open_.resize(left.size);
    decided_.clear();
    std::size_t open = 0;
    for (id key = 0; key < left.size; ++key) {
      if (left.verdict_of(key) == verdict::open)
        open_[open++] = key;
      else if (!skip_decided)
        decided_.push_back(key);
    }
    open_.resize(open);

    const word choices = choices_among(right);
    if (cut.threshold == 0 && choices == 0 &&
        std::all_of(shared.begin(), shared.end(), [](word w) { return w == 0; })) {
      for (id key = 0; key < right.size; ++key) {
        add_row(key, open_, false);
        add_row(key, decided_, true);
      }
      return;
    }
    group_rights();
    match(open_, false);
    match(decided_, true);
    for (word choice = 1; choice <= choices; ++choice) {
      match(free_to_choose(choice, false), false, choice);
      match(free_to_choose(choice, true), true, choice);
    }
    if (cut.notes != nullptr && dropped_ > 0) {
      cut.notes->rights = rights_;
      cut.notes->group_starts = group_starts_;
    }
  }

  /// Adds single pairs to those chosen.
  void add(std::span<const transition> more) {
    const auto row_of = [&](const transition& pair) {
      return 2 * pair.right + static_cast<id>(left_->verdict_of(pair.left) != verdict::open);
    };
    ends_.assign(2 * std::size_t{right_->size} + 1, 0);
    for (const transition& pair : more)
      ++ends_[row_of(pair) + 1];
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    sorted_.resize(more.size());
    for (const transition& pair : more)
      sorted_[ends_[row_of(pair)]++] = pair.left;
    for (id at = 0, start = 0; at < 2 * right_->size; start = ends_[at++])
      add_row(at / 2, std::span(sorted_).subspan(start, ends_[at] - start), at % 2 != 0);
  }

  [[nodiscard]] const std::vector<row>& rows() const noexcept { return rows_; }
  [[nodiscard]] std::size_t pairs() const noexcept { return pairs_; }
  /// The probability of the pairs left out; more than zero if there are any.
  [[nodiscard]] double dropped() const noexcept { return dropped_; }

private:
  void add_row(id right, std::span<const id> lefts, bool lefts_decided) {
    if (lefts.empty())
      return;
    rows_.push_back({right, lefts, lefts_decided || right_->verdict_of(right) != verdict::open});
    pairs_ += lefts.size();
  }

  /// The exclusive pieces that a key has up.
  [[nodiscard]] word choice_in(const word* flags) const noexcept {
    return shared_.empty() ? 0 : flags[0] & exclusive_flags;
  }

  [[nodiscard]] word choices_among(const state_table& table) const noexcept {
    word choices = 0;
    for (id key = 0; key < table.size && !shared_.empty(); ++key)
      choices |= choice_in(table.flags(key));
    return choices;
  }

  /// The left keys, open or `decided`, that leave `choice` to the right.
  [[nodiscard]] std::vector<id>& free_to_choose(word choice, bool decided) {
    std::vector<id>& lefts = free_lefts_[choice - 1][decided ? 1 : 0];
    lefts.clear();
    for (const id key : decided ? decided_ : open_)
      if ((choice_in(left_->flags(key)) & choice) == 0)
        lefts.push_back(key);
    return lefts;
  }

  [[nodiscard]] int compare_flags(const word* a, const word* b) const noexcept {
    return compare_flags(a, b, choice_in(b));
  }

  /// As if `b` had made this choice.
  [[nodiscard]] int compare_flags(const word* a, const word* b, word choice) const noexcept {
    if (choice_in(a) != choice)
      return choice_in(a) < choice ? -1 : 1;
    for (std::size_t w = 0; w < shared_.size(); ++w)
      if (((a[w] ^ b[w]) & shared_[w]) != 0)
        return (a[w] & shared_[w]) < (b[w] & shared_[w]) ? -1 : 1;
    return 0;
  }

  /// Sorts the right keys into groups with equal choices and shared flags, the likeliest first.
  void group_rights() {
    const bool truncating = cut_->threshold > 0;
    rights_.resize(right_->size);
    std::iota(rights_.begin(), rights_.end(), id{0});
    std::sort(rights_.begin(), rights_.end(), [&](id a, id b) {
      if (const int order = compare_flags(right_->flags(a), right_->flags(b)); order != 0)
        return order < 0;
      if (truncating && cut_->right_masses[a] != cut_->right_masses[b])
        return cut_->right_masses[a] > cut_->right_masses[b];
      return a < b;
    });
    group_starts_.clear();
    for (id at = 0; at < count(rights_); ++at)
      if (at == 0 || compare_flags(flags_at(at - 1), flags_at(at)) != 0)
        group_starts_.push_back(at);
    group_starts_.push_back(count(rights_));
    if (!truncating)
      return;
    masses_.resize(rights_.size());
    tail_masses_.resize(rights_.size());
    for (std::size_t g = 1; g < group_starts_.size(); ++g) {
      double tail = 0;
      for (id at = group_starts_[g]; at-- > group_starts_[g - 1];)
        tail_masses_[at] = tail += masses_[at] = cut_->right_masses[rights_[at]];
    }
  }

  [[nodiscard]] const word* flags_at(id at) const noexcept { return right_->flags(rights_[at]); }

  /// One past the last of the sorted right keys that `left` meets, or 0 if it meets none.
  [[nodiscard]] id reach_of(id left, word choice) {
    const word* flags = left_->flags(left);
    const auto group =
        std::partition_point(group_starts_.begin(), group_starts_.end() - 1,
                             [&](id at) { return compare_flags(flags_at(at), flags, choice) < 0; });
    if (group == group_starts_.end() - 1 || compare_flags(flags_at(*group), flags, choice) != 0)
      return 0;
    if (cut_->threshold == 0)
      return group[1];
    const double mass = cut_->left_masses[left];
    const auto end = static_cast<id>(
        std::partition_point(masses_.begin() + group[0], masses_.begin() + group[1],
                             [&](double other) { return mass * other >= cut_->threshold; }) -
        masses_.begin());
    if (end < group[1]) { // the least double covers a product that underflows
      dropped_ += mass * tail_masses_[end] + std::numeric_limits<double>::min();
      if (cut_->notes != nullptr)
        cut_->notes->tails.push_back({left, end});
    }
    return end == group[0] ? 0 : end;
  }

  /// Sorts `lefts` by their reach. A right key then meets those of its group that reach past it.
  void match(std::vector<id>& lefts, bool decided, word choice = 0) {
    if (lefts.empty())
      return;
    reaches_.resize(lefts.size());
    ends_.assign(rights_.size() + 2, 0);
    for (std::size_t i = 0; i < lefts.size(); ++i)
      ++ends_[(reaches_[i] = reach_of(lefts[i], choice)) + 1];
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    sorted_.resize(lefts.size());
    for (std::size_t i = 0; i < lefts.size(); ++i)
      sorted_[ends_[reaches_[i]]++] = lefts[i];
    std::copy(sorted_.begin(), sorted_.end(), lefts.begin());
    for (std::size_t g = 1; g < group_starts_.size(); ++g)
      for (id at = group_starts_[g - 1]; at < group_starts_[g]; ++at)
        add_row(rights_[at], {lefts.begin() + ends_[at], lefts.begin() + ends_[group_starts_[g]]},
                decided);
  }

  const state_table* left_ = nullptr;
  const state_table* right_ = nullptr;
  const truncation* cut_ = nullptr;
  std::span<const word> shared_;
  std::vector<row> rows_;
  std::size_t pairs_ = 0;
  double dropped_ = 0;
  std::vector<id> open_, decided_, rights_, group_starts_, reaches_, ends_, sorted_;
  std::array<std::array<std::vector<id>, 2>, exclusive_flags> free_lefts_;
  std::vector<double> masses_, tail_masses_;
};

} // namespace netrel::detail::decomposition
