// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/random.hpp>
#include <netrel/sampling/detail/cut_finder.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace netrel::detail::sampling {

/// Likely cuts that share no element. The chance that one of them fails whole is known exactly, so
/// states need be drawn only on the condition that each holds.
struct held_cuts {
  struct member {
    id element; ///< In the part's `element_row`.
    bool begins_cut;
  };

  probability<double> all_hold{};
  std::vector<member> members{};
  /// For each member: how it is drawn where those before it in its cut are all down.
  std::vector<coin> last_resorts{};

  /// Requires a cut of `graph` that is not empty.
  void add(const cut_graph& graph, std::span<const id> cut) {
    std::vector<probability<double>> from_here(cut.size() + 1, never<double>());
    for (std::size_t i = cut.size(); i-- > 0;)
      from_here[i] = either_unfused(graph.chances()[cut[i]], from_here[i + 1]);
    for (std::size_t i = 0; i < cut.size(); ++i) {
      const auto [p, q] = graph.chances()[cut[i]];
      members.push_back({graph.origin(cut[i]), i == 0});
      last_resorts.emplace_back(
          probability<double>{p / from_here[i].p, q * from_here[i + 1].p / from_here[i].p});
    }
    all_hold = both_unfused(all_hold, from_here[0]);
  }
};

/// Takes each target's likeliest cuts in turn, until they matter little or about `effort` is spent.
/// Throws `limit_error` if it must stop.
[[nodiscard]] inline held_cuts find_held_cuts(const problem<double>& part, double effort,
                                              const budget& limits) {
  const cut_graph graph(std::span(&part, 1));
  cut_finder finder(graph, limits);
  const auto has_effort = [&] {
    return static_cast<double>(finder.pace().spent()) * graph.effort_a_step() < effort;
  };
  constexpr double least_share = 1.0 / 64; // of the likeliest so far
  double likeliest = 0;
  held_cuts held;
  for (id stage = 0; stage < count(graph.targets()); ++stage)
    while (has_effort() && finder.solve(stage)) {
      const std::vector<id> cut = finder.cut();
      double fails = 1;
      for (const id element : cut)
        fails *= graph.chances()[element].q;
      if (cut.empty() || fails <= least_share * likeliest)
        break;
      likeliest = std::max(likeliest, fails);
      held.add(graph, cut);
      for (const id element : cut)
        finder.set_up(element);
    }
  return held;
}

} // namespace netrel::detail::sampling
