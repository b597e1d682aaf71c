// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/arithmetic.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail::decomposition {

/// The transitions of one join, in runs that share their right key.
struct recorded_join {
  struct term {
    id left;
    id target;
  };
  struct run {
    id right;
    id length;
  };

  std::vector<run> runs{};
  std::vector<term> terms{};
  id size = 0;
  id failed = no_id;
  id succeeded = no_id;
  std::shared_ptr<const dropped_pairs> dropped{}; ///< Null if it has every pair.

  /// Calls `visit(right key, its terms)` for each run.
  void for_each_run(std::invocable<id, std::span<const term>> auto visit) const {
    const term* next = terms.data();
    for (const run& each : runs) {
      visit(each.right, std::span(next, each.length));
      next += each.length;
    }
  }
};

/// The arithmetic of a run with its states left out, as a stack program like the schedule's.
using recording = std::vector<std::variant<piece_weights, recorded_join>>;

/// The multiplications of one pass.
[[nodiscard]] inline std::size_t operations_in(const recording& steps) noexcept {
  std::size_t total = 0;
  for (const auto& step : steps)
    if (const auto* join = std::get_if<recorded_join>(&step))
      total += join->terms.size();
  return total;
}

/// A truncated recording that drops its only pair, and so gives the bounds 0 and 1.
[[nodiscard]] inline recording recording_of_nothing() {
  return {piece_weights{.terms = {{0, 0}}},
          recorded_join{.dropped = std::make_shared<const dropped_pairs>(
                            dropped_pairs{{{0, 0}}, {0}, {0, 1}})}};
}

/// The arithmetic that makes a recording. A truncated run needs weights, so it passes everything on
/// to another arithmetic if it is given one.
class recorder final : public arithmetic {
public:
  explicit recorder(arithmetic* weigher = nullptr) : weigher_(weigher) {}

  [[nodiscard]] recording take() && { return std::move(steps_); }

  void push_piece(const piece_weights& weights) override {
    steps_.emplace_back(weights);
    if (weigher_ != nullptr)
      weigher_->push_piece(weights);
  }

  void begin_join(unsigned shards, std::size_t pairs) override {
    shards_.resize(std::max<std::size_t>(shards_.size(), shards));
    for (shard_notes& shard : shards_) {
      shard.join.runs.clear();
      shard.join.terms.clear();
    }
    shards_.front().join.terms.reserve(pairs); // the others are appended to it
    if (weigher_ != nullptr)
      weigher_->begin_join(shards, pairs);
  }

  void add(unsigned shard, id size, std::span<const transition> transitions) override {
    recorded_join& join = shards_[shard].join;
    std::array<recorded_join::term, batch_size>
        terms; // NOLINT(*-member-init): filled as far as used
    for (std::size_t at = 0; at < transitions.size();) {
      const std::size_t start = at;
      const id right = transitions[start].right;
      for (; at < transitions.size() && transitions[at].right == right; ++at)
        terms[at] = {transitions[at].left, transitions[at].target};
      if (join.runs.empty() || join.runs.back().right != right)
        join.runs.push_back({right, 0});
      join.runs.back().length += static_cast<id>(at - start);
    }
    join.terms.insert(join.terms.end(), terms.data(), terms.data() + transitions.size());
    if (weigher_ != nullptr)
      weigher_->add(shard, size, transitions);
  }

  void end_join(const join_outcome& outcome) override {
    recorded_join whole = std::exchange(shards_.front().join, {});
    for (std::size_t other = 0; other < outcome.merged.size(); ++other) {
      const recorded_join& part = shards_[other + 1].join;
      whole.runs.insert(whole.runs.end(), part.runs.begin(), part.runs.end());
      for (const recorded_join::term term : part.terms)
        whole.terms.push_back({term.left, outcome.merged[other][term.target]});
    }
    whole.size = outcome.size;
    whole.failed = outcome.failed;
    whole.succeeded = outcome.succeeded;
    if (dropped_pairs left_out = std::exchange(drops_, {}); !left_out.tails.empty())
      whole.dropped = std::make_shared<const dropped_pairs>(std::move(left_out));
    steps_.emplace_back(std::move(whole));
    if (weigher_ != nullptr)
      weigher_->end_join(outcome);
  }

  [[nodiscard]] dropped_pairs* drops() override { return &drops_; }

  void approximate_top(std::vector<double>& left, std::vector<double>& right) const override {
    weigher_->approximate_top(left, right);
  }

  [[nodiscard]] std::size_t bytes_per_weight() const override {
    return weigher_ == nullptr ? 0 : weigher_->bytes_per_weight();
  }

  /// As much again is left for the weights that a backward pass keeps. A truncated join has about
  /// one key for each transition, and notes its dropped pairs too.
  [[nodiscard]] std::size_t bytes_per_transition() const override {
    return (weigher_ == nullptr ? 2 : 5) * sizeof(recorded_join::term);
  }

private:
  struct alignas(128) shard_notes {
    recorded_join join;
  };

  arithmetic* weigher_;
  recording steps_;
  dropped_pairs drops_;
  std::vector<shard_notes> shards_;
};

} // namespace netrel::detail::decomposition
