// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/loop.hpp>
#include <netrel/sampling/detail/pattern_kernel.hpp>
#include <netrel/sampling/detail/sliced_state.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace netrel::detail::sampling {

/// The outcome of whole blocks, each of which added its count of failures and the square of that.
/// The interval is that of as many independent states as would vary as little (Korn and Graubard,
/// 1998).
[[nodiscard]] inline outcome outcome_of_blocks(const sample_sums& seen, double confidence) {
  if (seen.samples == 0)
    return counted_outcome(0, 0, confidence);
  const auto states = static_cast<double>(seen.samples);
  const double blocks = states / lanes::size;
  const double successes = states - seen.sum;
  const double rarer = std::min(seen.sum, successes);
  // Until there is evidence, the worst is assumed: that of one unlikely element which decides all.
  constexpr double worst_inflation = 3;
  constexpr double weight_of_worst = 8;
  const double evidence = std::min(blocks - 1, rarer);
  double inflation = worst_inflation;
  if (evidence > 0) {
    const double scatter = seen.sum_of_squares - times(seen.sum, seen.sum / blocks);
    const double observed = scatter * blocks / (blocks - 1) / (seen.sum * successes / states);
    inflation = std::max(1.0, (times(evidence, observed) + weight_of_worst * worst_inflation) /
                                  (evidence + weight_of_worst));
  }
  const estimate alike =
      proportion_estimate(static_cast<std::uint64_t>(std::ceil(rarer / inflation)),
                          static_cast<std::uint64_t>(std::ceil(states / inflation)), confidence);
  const double share = rarer / states;
  const estimate found{share, alike.standard_error,
                       std::max(0.0, share - (alike.value - alike.lower)),
                       std::min(1.0, share + (alike.upper - alike.value)), seen.samples};
  return seen.sum <= successes ? outcome{complement(found), found}
                               : outcome{found, complement(found)};
}

/// Samples any problem in blocks of 512 states that are drawn from patterns.
class block_sampler {
public:
  /// `part` must outlive it.
  explicit block_sampler(const problem<double>& part, held_cuts held = {})
      : ask_(&part.ask), net_(part.net, search_root(part.net.graph, part.ask)),
        held_(std::move(held)), patterns_(all_coins()) {}

  /// Of what its workers have seen.
  [[nodiscard]] outcome conclude(const sample_sums& seen, double confidence) const {
    return in_series(held_.all_hold, outcome_of_blocks(seen, confidence));
  }

  [[nodiscard]] std::size_t worker_bytes() const noexcept {
    return sliced_state::bytes(net_) + sizeof(lanes) * held_.members.size() + patterns_.bytes();
  }

  /// It takes whole blocks only, and refers to this sampler and to `limits`.
  [[nodiscard]] worker make_worker(const threefry& generator, const budget& limits,
                                   instruction_set instructions = widest_instruction_set()) const {
    return [this, generator, instructions, state = sliced_state(limits, instructions)](
               std::uint64_t first, std::uint64_t /*last*/) mutable {
      const std::uint64_t steps_before = state.steps();
      run_with(instructions, pattern_kernel{net_, patterns_, held_, generator, first / lanes::size,
                                            state.elements_of(net_, held_.members.size())});
      lanes working = lanes::of_samples(0, lanes::size);
      state.require(*ask_, working);
      const auto failures = static_cast<double>(lanes::size - working.count());
      return sample_sums{lanes::size, failures, failures * failures, failures,
                         effort_of(state.steps() - steps_before)};
    };
  }

private:
  [[nodiscard]] std::vector<coin> all_coins() const {
    std::vector<coin> coins = net_.coins();
    coins.insert(coins.end(), held_.last_resorts.begin(), held_.last_resorts.end());
    return coins;
  }

  [[nodiscard]] double effort_of(std::uint64_t search_steps) const noexcept {
    constexpr std::uint64_t a_block = 150;
    constexpr std::uint64_t an_element = 4;
    constexpr std::size_t cached_bytes = std::size_t{1} << 20U;
    const std::uint64_t steps = an_element * (net_.coins().size() + held_.members.size()) +
                                net_.dependences().size() + search_steps;
    const auto whole = a_block + (worker_bytes() > cached_bytes ? 5 : 3) * steps / 2;
    return static_cast<double>(whole);
  }

  const query* ask_;
  drawable_network net_;
  held_cuts held_;
  pattern_table patterns_;
};

} // namespace netrel::detail::sampling
