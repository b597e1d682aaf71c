// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/block_sampler.hpp>
#include <netrel/sampling/detail/estimator_interface.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

namespace netrel::detail::sampling {

/// A few blocks of plain samples, drawn when they are first asked for and never part of an answer.
/// They show what a sample costs, and whether either outcome is rare.
class plain_trial {
public:
  /// `part` must outlive it.
  explicit plain_trial(const problem<double>& part) : part_(&part) {}

  /// Throws `limit_error` if it must stop, or if a block does not fit in memory.
  [[nodiscard]] const block_sampler& blocks(const budget& limits) {
    if (!blocks_) {
      limits.require(sampling_task, sliced_state::bytes(part_->net));
      blocks_.emplace(*part_);
    }
    return *blocks_;
  }

  /// These two throw likewise. Cost is known from one block, and rarity from more.
  [[nodiscard]] double sample_effort(const budget& limits) {
    draw_up_to(lanes::size, limits);
    return first_effort_ / lanes::size;
  }

  [[nodiscard]] double failure_share(const budget& limits) {
    draw_up_to(4 * lanes::size, limits);
    return seen_.sum / static_cast<double>(seen_.samples);
  }

private:
  void draw_up_to(std::uint64_t samples, const budget& limits) {
    if (seen_.samples >= samples)
      return;
    const worker draw = blocks(limits).make_worker(threefry(0, pilot_states), limits);
    while (seen_.samples < samples) {
      seen_ += draw(seen_.samples, seen_.samples + lanes::size);
      if (seen_.samples == lanes::size)
        first_effort_ = seen_.effort;
    }
  }

  const problem<double>* part_;
  std::optional<block_sampler> blocks_;
  sample_sums seen_;
  double first_effort_ = 0;
};

/// Plain sampling, for any problem. Once batches are large enough to repay the search, the
/// likeliest cuts are taken out of it.
class block_estimator final : public estimator {
public:
  /// `part` must outlive it.
  block_estimator(const problem<double>& part, std::shared_ptr<plain_trial> trial)
      : part_(&part), trial_(std::move(trial)) {}

  [[nodiscard]] std::string_view name() const override { return "monte-carlo"; }

  [[nodiscard]] std::optional<batch_plan> prepare(double effort, const job& asked) override {
    if (is_worth_finding_cuts(effort, asked)) {
      constexpr double share_for_cuts = 0.125;
      with_cuts_.emplace(*part_, find_held_cuts(*part_, share_for_cuts * effort, asked.limits));
      effort_at_cuts_ = effort;
    }
    const block_sampler& blocks = with_cuts_ ? *with_cuts_ : trial_->blocks(asked.limits);
    const auto make_worker = [&blocks, &asked] {
      return blocks.make_worker(threefry(asked.settings.seed, sliced_states), asked.limits);
    };
    const auto conclude = [&blocks,
                           confidence = asked.settings.confidence](const sample_sums& seen) {
      return blocks.conclude(seen, confidence);
    };
    return batch_plan{{.grain = lanes::size,
                       .worker_bytes = blocks.worker_bytes(),
                       .make_worker = make_worker,
                       .conclude = conclude},
                      trial_->sample_effort(asked.limits)};
  }

private:
  [[nodiscard]] bool is_worth_finding_cuts(double effort, const job& asked) const {
    constexpr double least_effort_a_link = 2000;
    constexpr double growth = 8;
    // Ranks may differ in memory, and must not differ in their cuts.
    const bool fits =
        asked.ranks.size > 1 || 2 * cut_graph::bytes_for(*part_) <= asked.limits.memory_limit();
    return fits && effort > growth * effort_at_cuts_ &&
           effort > least_effort_a_link * static_cast<double>(part_->net.graph.links.size());
  }

  const problem<double>* part_;
  std::shared_ptr<plain_trial> trial_;
  std::optional<block_sampler> with_cuts_;
  double effort_at_cuts_ = 0;
};

} // namespace netrel::detail::sampling
