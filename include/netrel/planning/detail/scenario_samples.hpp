// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/rough_result.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/intervals.hpp>
#include <netrel/planning/loss_figure.hpp>
#include <netrel/sampling/detail/sliced_state.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

// Plain samples for scenarios whose time is too short for a solve. Each scenario is a stratum, so
// the weighted answer is as good as all their samples together.
namespace netrel::detail::planning {

/// Tells which scenarios to solve. Short solves are tried until a few in a row have said little.
class scenario_triage {
public:
  scenario_triage(std::size_t elements, unsigned threads)
      : ample_seconds_(least_seconds + seconds_an_element * static_cast<double>(elements)),
        misses_(threads) {}

  /// A solve counts as a miss until it is kept.
  [[nodiscard]] bool tries_a_solve(const budget& share, unsigned member) {
    constexpr std::size_t most_misses = 3;
    return is_ample(share) || misses_[member]++ < most_misses;
  }

  /// Whether a solve says more than plain samples would. `total` is the most that can be lost.
  template <Scalar T>
  [[nodiscard]] bool keeps(const loss_figure<T>& loss, const T& total, stop_reason stopped,
                           const budget& share, unsigned member) {
    constexpr double too_rare_to_see = 1e-4;
    constexpr double margin_of_a_block = 0.03;
    const double most = approximate(total);
    const double margin = approximate(loss.margin);
    const bool is_kept = approximate(loss.value) + margin <= too_rare_to_see * most || loss.exact ||
                         (margin <= margin_of_a_block * most &&
                          (stopped <= stop_reason::tolerance || is_ample(share)));
    if (is_kept)
      misses_[member] = 0;
    return is_kept;
  }

private:
  static constexpr double least_seconds = 0.1;
  static constexpr double seconds_an_element = 2e-5;

  [[nodiscard]] bool is_ample(const budget& share) const {
    const auto& seconds = share.given().time_limit;
    return !seconds || seconds->count() >= ample_seconds_;
  }

  double ample_seconds_;
  std::vector<std::size_t> misses_; ///< By member.
};

/// Of an event that was seen `failures` times. Requires some samples.
[[nodiscard]] inline sampling::outcome counted_roughly(std::uint64_t failures,
                                                       std::uint64_t samples, double confidence) {
  const auto seen = static_cast<double>(failures);
  return analysis::outcome_of(mean_estimate({samples, seen, seen, 1}, 0, 1, confidence));
}

[[nodiscard]] inline bool is_precise(const sampling::outcome& seen, const budget& share) {
  const estimate& rarer = analysis::rarer_side(seen);
  return analysis::margin_of(rarer) <= share.given().precision * rarer.value;
}

/// Why the samples of a scenario ended.
[[nodiscard]] inline stop_reason end_of_samples(const sampling::outcome& seen,
                                                const budget& share) {
  return is_precise(seen, share) ? stop_reason::tolerance
                                 : share.exhausted().value_or(stop_reason::time_limit);
}

/// An estimate, with bounds of 0 and 1.
template <Scalar T>
[[nodiscard]] result<T> only_sampled(const sampling::outcome& seen, double confidence,
                                     stop_reason stopped) {
  return analysis::in_scalar<T>(
      analysis::with_estimate(bounded_result<double>({0, 0}, 1, "decomposition", stopped), &seen,
                              confidence, "monte-carlo"));
}

/// Samples for the time of `share`, and for one block even if it has none. Nothing if the `limits`
/// of the whole call forbid even that.
template <Scalar T>
[[nodiscard]] std::optional<result<T>> sample_scenario(const problem<double>& one,
                                                       const budget& share, const budget& limits) {
  using sampling::lanes;
  if (limits.exhausted(sampling::sliced_state::bytes(one.net)))
    return std::nullopt;
  const sampling::drawable_network net(one.net, sampling::search_root(one.net.graph, one.ask));
  sampling::sliced_state state(limits, sampling::widest_instruction_set());
  const threefry generator(share.given().seed, sampling::sliced_states);
  const double confidence = share.given().confidence;
  std::uint64_t blocks = 0;
  std::uint64_t failures = 0;
  const auto so_far = [&] { return counted_roughly(failures, blocks * lanes::size, confidence); };
  try {
    for (bool goes_on = true; goes_on;) {
      lanes working = lanes::of_samples(0, lanes::size);
      state.draw(net, generator, blocks);
      state.require(one.ask, working);
      failures += lanes::size - working.count();
      ++blocks;
      goes_on = share.given().time_limit && !share.exhausted() &&
                !(std::has_single_bit(blocks) && is_precise(so_far(), share));
    }
  } catch (const limit_error&) {
    if (blocks == 0) // otherwise those that were finished stand
      return std::nullopt;
  }
  const sampling::outcome seen = so_far();
  return only_sampled<T>(seen, confidence, end_of_samples(seen, share));
}

} // namespace netrel::detail::planning
