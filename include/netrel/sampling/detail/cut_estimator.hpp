// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/block_estimator.hpp>
#include <netrel/sampling/detail/cut_sampler.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

namespace netrel::detail::sampling {

/// The method of `rare_event`, for rare failure. More of the cut tree is summed as batches grow.
class cut_estimator final : public estimator {
public:
  [[nodiscard]] static bool takes(const problem<double>& part) noexcept {
    return !part.ask.max_hops && part.net.groups.empty();
  }

  /// `part` must outlive it.
  cut_estimator(const problem<double>& part, std::shared_ptr<plain_trial> trial)
      : part_(&part), trial_(std::move(trial)) {}

  [[nodiscard]] std::string_view name() const override { return "rare-event"; }

  [[nodiscard]] std::optional<batch_plan> prepare(double effort, const job& asked) override {
    constexpr double effort_to_lay_out = 500; // for each link, with the first flows
    const std::size_t links = part_->net.graph.links.size();
    if (effort < effort_to_lay_out * static_cast<double>(links) ||
        trial_->failure_share(asked.limits) >= common_failure)
      return std::nullopt;
    if (!graph_) {
      asked.limits.require(sampling_task, cut_graph::bytes_for(*part_));
      graph_.emplace(std::span(part_, 1));
    }
    constexpr double share_for_top = 0.25;
    if (!top_ || (top_->is_cut_short() && effort > 2 * effort_at_top_)) {
      constexpr std::size_t most_expansions = 32 * default_expansions;
      constexpr double most_work = 0x1p60;
      top_.emplace(*graph_, asked.limits, most_expansions,
                   static_cast<std::uint64_t>(
                       std::min(most_work, share_for_top * effort / graph_->effort_a_step())));
      effort_at_top_ = effort;
    }
    const double sample_effort = std::max(1.0, top_->sample_work()) * graph_->effort_a_step();
    if (top_->unit() > 0 && effort < sample_effort * least_cut_samples)
      return std::nullopt;
    return batch_plan{cut_sampler(graph_->terminals(), *graph_, *top_, asked), sample_effort,
                      least_cut_samples};
  }

private:
  const problem<double>* part_;
  std::shared_ptr<plain_trial> trial_;
  std::optional<cut_graph> graph_;
  std::optional<tree_top> top_;
  double effort_at_top_ = 0;
};

} // namespace netrel::detail::sampling
