// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/rough_result.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/core/detail/threads_that_fit.hpp>
#include <netrel/sampling/detail/outcome.hpp>
#include <netrel/sampling/detail/sliced_state.hpp>
#include <netrel/sampling/detail/stopping.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::analysis {

/// What to count in plain samples. Each *row* is a set of sources, and all rows see each sample.
struct service_census {
  std::vector<std::vector<id>> rows{};
  std::vector<double>
      weights{}; ///< By node. A sample's *loss* is their sum over all that is cut off.
  std::optional<std::size_t> max_hops{};
  bool weighs_sources = true;
  std::vector<double> losses{}; ///< It counts the samples that lose at least each of these.
};

/// Counts who is cut off, in blocks of 512 samples. The counts do not depend on the threads.
class service_sampler {
  using lanes = sampling::lanes;

public:
  /// `limits` must outlive it. Throws `limit_error` if not even one thread fits in memory.
  service_sampler(const network<double>& net, service_census census, const budget& limits)
      : census_(std::move(census)), limits_(&limits), net_(net, census_.rows.front().front()),
        crew_(threads_that_fit(limits, sampling::sliced_state::bytes(net_) + sizeof(id) * cells())),
        hits_(census_.losses.size()) {
    query ask{goal::reach_all, {}, std::vector<id>(net_.node_count()), census_.max_hops};
    std::iota(ask.targets.begin(), ask.targets.end(), id{0});
    for (unsigned i = 0; i < crew_.size(); ++i)
      members_.push_back({{limits, sampling::widest_instruction_set()},
                          ask,
                          std::vector<id>(cells()),
                          std::vector<id>(census_.rows.size())});
    const double of_a_row = std::accumulate(census_.weights.begin(), census_.weights.end(), 0.0);
    for (const std::vector<id>& sources : census_.rows) {
      total_ += of_a_row;
      for (const id source : sources)
        total_ -= census_.weighs_sources ? 0 : census_.weights[source];
    }
  }

  /// The samples in which every row was counted.
  [[nodiscard]] std::uint64_t samples() const noexcept { return shares_.samples; }
  /// The work so far, in about the time of the engine's transitions.
  [[nodiscard]] double effort() const noexcept {
    constexpr double elements_a_transition = 80;
    constexpr std::size_t overhead = 100; // of a sample, in elements
    return static_cast<double>(samples()) * static_cast<double>(net_.coins().size() + overhead) *
           static_cast<double>(census_.rows.size()) / elements_a_transition;
  }

  /// Draws half as many again. False if the limits ended that, or its counts are full.
  bool draw_more(std::uint64_t least_blocks = 8) {
    constexpr std::uint64_t most_at_once = 1U << 16U;
    constexpr std::uint64_t most_blocks = 1U << 22U;
    std::vector<block_sums> sums(std::clamp(blocks_ / 2, least_blocks, most_at_once));
    try {
      crew_.for_each(sums.size(), [&](std::size_t i, unsigned member) {
        sums[i] = count_block(blocks_ + i, members_[member]);
      });
    } catch (const limit_error&) { // the blocks that were finished stand
    }
    blocks_ += sums.size();
    for (const block_sums& block : sums) {
      shares_ += block.shares;
      for (std::size_t k = 0; k < block.hits.size(); ++k)
        hits_[k] += block.hits[k];
    }
    return blocks_ < most_blocks && !limits_->exhausted();
  }

  /// The mean loss, as a share of the most that can be lost. Requires some samples.
  [[nodiscard]] sampling::outcome mean_loss() const {
    return outcome_of(mean_estimate(shares_, 0, 1, limits_->given().confidence));
  }

  [[nodiscard]] std::uint64_t hits(std::size_t loss) const { return hits_[loss]; }

  /// The samples in which the node was cut off from the row's sources.
  [[nodiscard]] std::uint64_t times_cut_off(std::size_t row, id node) const {
    std::uint64_t sum = 0;
    for (const worker& member : members_)
      sum += member.cut_off[row * net_.node_count() + node];
    return sum;
  }

  /// It fails where the node is cut off. Null if the row has no samples.
  [[nodiscard]] const sampling::outcome* service_of(std::size_t row, id node) {
    std::pair<std::uint64_t, std::uint64_t> seen(times_cut_off(row, node), 0);
    for (const worker& member : members_)
      seen.second += member.samples[row];
    if (seen.second == 0)
      return nullptr;
    const auto [place, is_new] = outcomes_.try_emplace(seen);
    if (is_new)
      place->second =
          outcome_of(proportion_estimate(seen.first, seen.second, limits_->given().confidence));
    return &place->second;
  }

private:
  struct worker {
    sampling::sliced_state state;
    query ask;
    std::vector<id> cut_off; ///< By row and node.
    std::vector<id> samples; ///< By row.
  };

  struct block_sums {
    sample_sums shares{};
    std::vector<id> hits{};
  };

  using lane_losses = std::array<double, lanes::size>;

  [[nodiscard]] std::size_t cells() const { return census_.rows.size() * net_.node_count(); }

  block_sums count_block(word block, worker& self) const {
    lane_losses lost{};
    limits_->require(sampling::sampling_task);
    self.state.draw(net_, threefry(limits_->given().seed, sampling::sliced_states), block);
    for (std::size_t row = 0; row < census_.rows.size(); ++row) {
      limits_->require(sampling::sampling_task);
      self.ask.sources = census_.rows[row];
      const std::vector<lanes>& reached = self.state.spread(self.ask);
      for (id v = 0; v < net_.node_count(); ++v) {
        const auto missed = static_cast<id>(lanes::size - reached[v].count());
        self.cut_off[row * net_.node_count() + v] += missed;
        if (missed > 0 && census_.weights[v] > 0 &&
            (census_.weighs_sources || !is_among(v, self.ask.sources)))
          add_where_missing(reached[v], census_.weights[v], lost);
      }
      self.samples[row] += lanes::size;
    }
    block_sums sums;
    for (const double loss : lost)
      sums.shares.add(loss / total_);
    constexpr double within_rounding = 1 - 1e-12;
    for (const double level : census_.losses)
      sums.hits.push_back(static_cast<id>(std::ranges::count_if(
          lost, [&](double loss) { return loss >= level * within_rounding; })));
    return sums;
  }

  static void add_where_missing(const lanes& reached, double weight, lane_losses& lost) noexcept {
    for (std::size_t w = 0; w < lanes::word_count; ++w)
      for (word missing = ~reached.words[w]; missing != 0; missing &= missing - 1)
        lost[64 * w + static_cast<std::size_t>(std::countr_zero(missing))] += weight;
  }

  service_census census_;
  const budget* limits_;
  sampling::drawable_network net_;
  team crew_;
  std::vector<worker> members_;
  double total_ = 0;
  std::uint64_t blocks_ = 0;
  sample_sums shares_;
  std::vector<std::uint64_t> hits_;
  /// By failures and samples. An interval is slow to find, and most counts recur.
  std::map<std::pair<std::uint64_t, std::uint64_t>, sampling::outcome> outcomes_;
};

} // namespace netrel::detail::analysis
