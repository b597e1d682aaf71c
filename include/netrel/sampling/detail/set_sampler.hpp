// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/team.hpp>
#include <netrel/sampling/detail/loop.hpp>
#include <netrel/sampling/detail/sliced_state.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <vector>

// The K-terminal reliability of every set of k nodes, from one set of samples.
namespace netrel::detail::sampling {

/// The sets of `k` numbers below `n`, in lexicographic order. Requires 1 <= k <= n.
class combinations {
public:
  combinations(id n, id k) : n_(n), members_(k) {
    std::iota(members_.begin(), members_.end(), id{0});
    BOOST_ASSERT(1 <= k && k <= n);
  }

  /// Exact up to 2^53.
  [[nodiscard]] static double how_many(id n, id k) {
    double ways = 1;
    for (id i = 0; i < std::min(k, n - k); ++i)
      ways = ways * (n - i) / (i + 1);
    return ways;
  }

  [[nodiscard]] const std::vector<id>& members() const noexcept { return members_; }

  /// Steps to the next set. Returns the first place that changed, or `no_id` at the end.
  id advance() noexcept {
    const id k = count(members_);
    for (id place = k; place-- > 0;)
      if (members_[place] < n_ - k + place) {
        std::iota(members_.begin() + place, members_.end(), members_[place] + 1);
        return place;
      }
    return no_id;
  }

private:
  id n_;
  std::vector<id> members_;
};

/// One thread's count, for each set, of the samples in which it is connected.
class set_counter {
public:
  set_counter(const drawable_network& net, id k, std::size_t sets, word seed)
      : net_(&net), k_(k), generator_(seed, sliced_states),
        state_(unlimited(), widest_instruction_set()), connected_(sets) {}

  /// Adds the samples from `first` up to `last`, which lie in one block.
  void add(std::uint64_t first, std::uint64_t last) {
    state_.draw(*net_, generator_, first / lanes::size);
    std::vector<lanes> joined(k_ + 1); // the lanes in which the first i members are connected
    joined[0] = lanes::of_samples(first, last);
    combinations set(net_->node_count(), k_);
    std::size_t index = 0;
    for (id changed = 0; changed != no_id; changed = set.advance()) {
      if (changed == 0)
        join_to(set.members().front());
      for (id place = changed; place < k_; ++place)
        (joined[place + 1] = joined[place]) &= with_first_[set.members()[place]];
      connected_[index++] += joined[k_].count();
    }
    samples_ += last - first;
  }

  [[nodiscard]] const std::vector<std::uint64_t>& connected() const noexcept { return connected_; }
  [[nodiscard]] std::uint64_t samples() const noexcept { return samples_; }

private:
  /// A block must not be left half counted, so limits are looked at between blocks only.
  static const budget& unlimited() {
    static const budget none;
    return none;
  }

  void join_to(id first) {
    query later{goal::reach_all, {first}, std::vector<id>(net_->node_count() - first)};
    std::iota(later.targets.begin(), later.targets.end(), first);
    state_.search(later, later.sources, walk::forward);
    with_first_ = state_.reached();
    if (!net_->is_directed())
      return;
    state_.search(later, later.sources, walk::backward);
    for (const id v : later.targets)
      with_first_[v] &= state_.reached()[v];
  }

  const drawable_network* net_;
  id k_;
  threefry generator_;
  sliced_state state_;
  std::vector<lanes> with_first_;
  std::vector<std::uint64_t> connected_;
  std::uint64_t samples_ = 0;
};

/// For each set, the number of samples in which it is connected.
struct set_counts {
  std::vector<std::uint64_t> connected{};
  std::uint64_t samples = 0;
  stop_reason stopped = stop_reason::finished;
  /// By count. An interval is slow to find, and most counts recur.
  std::unordered_map<std::uint64_t, outcome> outcomes{};

  void conclude(double confidence) {
    outcomes.clear();
    for (const std::uint64_t successes : connected)
      if (!outcomes.contains(successes))
        outcomes[successes] = counted_outcome(samples - successes, samples, confidence);
  }
};

/// Samples until every set meets the tolerance. Requires that `sets` is the number of sets.
[[nodiscard]] inline set_counts sample_sets(const network<double>& given, id k, std::size_t sets,
                                            const job& asked) {
  const budget& limits = asked.limits;
  const drawable_network net(given, 0);
  constexpr sample_defaults defaults{.without_goal = 100'000, .at_most = 100'000'000};
  const stopping_rule rule(limits, asked.settings, defaults);
  team crew(threads_that_fit(limits, 2 * sliced_state::bytes(net) + sizeof(std::uint64_t) * sets));
  std::vector counters(crew.size(), set_counter(net, k, sets, asked.settings.seed));
  progress_throttle reports(limits);
  for (set_counts seen;;) {
    const std::uint64_t first = seen.samples; // a whole number of blocks
    const std::uint64_t last = rule.next_look(first);
    std::atomic<std::uint64_t> next = first;
    crew.run([&](unsigned member) {
      while (!limits.exhausted()) {
        const std::uint64_t start = next.fetch_add(lanes::size);
        if (start >= last)
          break;
        counters[member].add(start, std::min(last, start + lanes::size));
        if (member == 0)
          reports.report([&] { return progress{.done = rule.share(start)}; });
      }
    });
    seen = {std::vector<std::uint64_t>(sets)};
    for (const set_counter& counter : counters) {
      std::ranges::transform(seen.connected, counter.connected(), seen.connected.begin(),
                             std::plus());
      seen.samples += counter.samples();
    }
    const std::optional<stop_reason> interrupted = limits.exhausted();
    const bool complete = seen.samples == rule.total();
    if (!interrupted && !complete && !rule.has_goal())
      continue;
    seen.conclude(asked.settings.confidence);
    const bool met = std::ranges::all_of(seen.outcomes, [&](const auto& entry) {
      const estimate& fails = entry.second.fails;
      return limits.met_by(fails.lower, fails.upper - fails.lower);
    });
    if (const auto reason = rule.reason_to_stop(met, seen.samples, interrupted)) {
      seen.stopped = *reason;
      return seen;
    }
  }
}

} // namespace netrel::detail::sampling
