// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>
#include <netrel/planning/detail/outage_sample.hpp>
#include <netrel/planning/detail/plan_judge.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::planning {

/// For networks too wide for the engine, judges all plans on the same sample of states, so that
/// their differences carry little noise. Its losses are exact for that sample, and prove nothing.
class sample_judge final : public plan_judge {
public:
  sample_judge(outage_sample sample, std::size_t candidates, double total)
      : sample_(std::move(sample)), candidates_(candidates), total_(total) {
    for (const outage& state : sample_.outages)
      most_nodes_ = std::max(most_nodes_, count(state.worth));
  }

  [[nodiscard]] plan_loss loss_after(const link_set& built, const budget& limits) const override {
    const std::optional<double> sum = pass(built, nullptr, limits);
    return sum ? mean_of(*sum) : unknown_loss(total_);
  }

  [[nodiscard]] std::vector<plan_loss> losses_with_each(const link_set& built, const link_set& open,
                                                        const budget& limits) const override {
    std::vector<sample_sums> gains(candidates_);
    const std::optional<double> sum = pass(built, &gains, limits);
    std::vector<plan_loss> losses;
    for (const id c : open)
      losses.push_back(sum ? mean_of(*sum - gains[c].sum) : unknown_loss(total_));
    return losses;
  }

  /// Of each candidate by itself.
  [[nodiscard]] std::vector<estimate> gains(double confidence) const {
    std::vector<sample_sums> sums(candidates_);
    (void)pass({}, &sums, budget());
    std::vector<estimate> found;
    for (sample_sums& each : sums) {
      each.samples = sample_.losses.samples;
      found.push_back(mean_estimate(each, 0, sample_.most_gain, confidence));
    }
    return found;
  }

  /// Of the network as it is.
  [[nodiscard]] estimate loss(double confidence) const {
    return mean_estimate(sample_.losses, 0, sample_.losses.largest, confidence);
  }

private:
  [[nodiscard]] plan_loss mean_of(double sum) const {
    const double mean = std::clamp(sum / static_cast<double>(sample_.losses.samples), 0.0, total_);
    return exact_loss<double>({total_ - mean, mean});
  }

  /// The sum of the losses; and with `gains`, what each further candidate would take off it.
  [[nodiscard]] std::optional<double> pass(const link_set& built, std::vector<sample_sums>* gains,
                                           const budget& limits) const {
    std::vector<char> is_built(candidates_);
    for (const id c : built)
      is_built[c] = 1;
    breadth_first_search reached(most_nodes_);
    breadth_first_search further(most_nodes_);
    compensated_sum<double> sum;
    sum += sample_.settled;
    pacer pace(limits);
    for (const outage& state : sample_.outages) {
      if (pace.exhausted())
        return std::nullopt;
      const auto is_there = [&](adjacency::arc a) {
        return state.candidates[a.link] == no_id || is_built[state.candidates[a.link]] != 0;
      };
      const double regained = worth_from(0, state, reached, is_there);
      const auto loss_with = [&](double more) {
        return sample_.rule.loss(state.worth[0] + regained + more, state.missing - regained - more);
      };
      sum += loss_with(0);
      if (gains == nullptr)
        continue;
      const auto is_new = [&](adjacency::arc a) {
        return is_there(a) && !reached.has_reached(a.node);
      };
      for (const id v : reached.order())
        for (const adjacency::arc out : state.arcs[v])
          if (!reached.has_reached(out.node))
            (*gains)[state.candidates[out.link]].add(
                loss_with(0) - loss_with(worth_from(out.node, state, further, is_new)));
    }
    return sum.value();
  }

  /// That of node 0 does not count.
  [[nodiscard]] static double worth_from(id start, const outage& state,
                                         breadth_first_search& search,
                                         const std::predicate<adjacency::arc> auto& follow) {
    search.clear();
    search.start_at(start);
    search.run(state.arcs, follow);
    double worth = 0;
    for (const id v : search.order())
      worth += v == 0 ? 0 : state.worth[v];
    return worth;
  }

  outage_sample sample_;
  std::size_t candidates_;
  double total_;
  id most_nodes_ = 1;
};

} // namespace netrel::detail::planning
