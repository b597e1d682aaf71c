// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/cut_tree.hpp>
#include <netrel/sampling/detail/loop.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

// Sums the top of the cut tree exactly, and samples what is left.
namespace netrel::detail::sampling {

inline constexpr std::size_t default_expansions = 2048;
/// Where more samples than this fail, cuts are many and overlap, and plain sampling is better.
inline constexpr double common_failure = 1.0 / 512;
/// Fewer say nothing of a quantity with no known bound.
inline constexpr std::uint64_t least_cut_samples = 100;

/// Branches, one of which is picked with a chance in proportion to its predicted sum.
class weighted_branches {
public:
  void add(branch one) {
    running_.push_back(total() + one.predicted);
    branches_.push_back(std::move(one));
  }

  [[nodiscard]] double total() const noexcept { return running_.empty() ? 0 : running_.back(); }

  /// Requires a total above 0.
  [[nodiscard]] const branch& pick(random_stream& random) const {
    const auto at = std::lower_bound(running_.begin(), running_.end() - 1, random.unit() * total());
    return branches_[static_cast<std::size_t>(at - running_.begin())];
  }

private:
  std::vector<branch> branches_;
  std::vector<double> running_;
};

/// An unbiased estimate of the sum over a subtree, as a multiple of its prediction. A branch
/// whose prediction is less than the top's survives with that ratio and is weighted up; all others
/// are followed. So many equal cuts are each found, where a single random path through the tree
/// would find the k-th once in 2^k tries.
[[nodiscard]] inline double sample_subtree(cut_tree& tree, const branch& top,
                                           random_stream& random) {
  double sum = 0;
  // Each branch goes with the chance that counts as 1 in it.
  std::vector<std::pair<branch, double>> pending{{top, top.predicted}};
  try {
    while (!pending.empty()) {
      const branch next = std::move(pending.back().first);
      const double unit = pending.back().second;
      pending.pop_back();
      sum += tree.fails_first(next, random) ? next.own / unit : 0;
      tree.for_each_child(next, [&](branch child) {
        const double child_unit = std::min(unit, child.predicted);
        if (coin(works_with(child_unit / unit)).works(random))
          pending.emplace_back(std::move(child), child_unit);
      });
    }
  } catch (const limit_error&) {
    // A limit most likely strikes in a heavy sample, and dropping that would hide it.
    if (sum <= 1)
      throw;
  }
  return sum;
}

/// The sum over the branches that are predicted to weigh most. A sample corrects it twice: by the
/// subtrees that were left open, and by the part of the summed events that earlier stages have
/// counted.
class tree_top {
public:
  /// Work is counted in nodes searched. Throws `limit_error` if it must stop.
  tree_top(const cut_graph& graph, const budget& limits, std::size_t expansions,
           std::uint64_t most_work = 50'000'000) {
    const std::size_t most_bytes = std::min(std::size_t{32} << 20U, limits.memory_limit() / 4);
    std::vector<branch> heap;
    std::size_t bytes = 0;
    const auto keep_open = [&](branch next) {
      bytes += next.bytes();
      heap.push_back(std::move(next));
      std::ranges::push_heap(heap, {}, &branch::predicted);
    };
    cut_tree tree(graph, limits);
    for (id stage = 0; stage < count(graph.targets()); ++stage)
      if (std::optional<branch> root = tree.root(stage))
        keep_open(std::move(*root));
    const std::uint64_t work_at_roots = tree.work();
    const std::uint64_t work_limit = work_at_roots + most_work;
    const std::size_t byte_limit = bytes + most_bytes;
    std::size_t expanded = 0;
    for (; expanded < expansions && !heap.empty() && tree.work() < work_limit && bytes < byte_limit;
         ++expanded) {
      std::ranges::pop_heap(heap, {}, &branch::predicted);
      branch best = std::move(heap.back());
      heap.pop_back();
      tree.for_each_child(best, keep_open);
      summed_ += best.own;
      best.predicted = best.own;
      if (best.stage > 0)
        overlapping_.add(std::move(best));
    }
    is_cut_short_ = tree.work() >= work_limit;
    constexpr std::uint64_t expansions_a_sample = 2;
    const std::uint64_t searches = graph.targets().size() > 1 ? graph.node_count() : 0;
    sample_work_ = expansions_a_sample *
                   (searches + (tree.work() - work_at_roots) / std::max<std::size_t>(expanded, 1));
    for (branch& left : heap)
      open_.add(std::move(left));
  }

  /// Samples are in this unit, which keeps their squares from underflowing. 0 if the sum is all.
  [[nodiscard]] double unit() const noexcept { return open_.total() + overlapping_.total(); }
  [[nodiscard]] double summed() const noexcept { return summed_; }
  /// Whether more work would have summed more.
  [[nodiscard]] bool is_cut_short() const noexcept { return is_cut_short_; }
  /// A guess.
  [[nodiscard]] double sample_work() const noexcept { return static_cast<double>(sample_work_); }

  [[nodiscard]] double sample(cut_tree& tree, random_stream& random) const {
    double correction = 0;
    if (overlapping_.total() > 0 && !tree.fails_first(overlapping_.pick(random), random))
      correction -= overlapping_.total() / unit();
    if (open_.total() > 0)
      correction += times(sample_subtree(tree, open_.pick(random), random), open_.total() / unit());
    return correction;
  }

  /// A subtree's sample has no useful bound, so the error allows for an unseen one that is twice
  /// the larger of what was predicted and what was seen.
  [[nodiscard]] estimate conclude(const sample_sums& seen, double confidence) const {
    if (unit() == 0)
      return rescaled({}, summed_, 0);
    const double least = -overlapping_.total() / unit();
    const double most = 2 * std::max(open_.total() / unit(), seen.largest);
    return rescaled(mean_estimate(seen, least, most, confidence), summed_, unit());
  }

private:
  weighted_branches open_;
  weighted_branches overlapping_;
  double summed_ = 0;
  bool is_cut_short_ = false;
  std::uint64_t sample_work_ = 0;
};

/// The outcome of a rare failure in series with what is `known`.
[[nodiscard]] inline outcome from_rare_failure(const probability<double>& known,
                                               const estimate& fails) {
  return in_series(known, {complement(fails), fails});
}

/// Samples what `top` has left, in series with what is `known`. It refers to its other arguments.
[[nodiscard]] inline sampler cut_sampler(const probability<double>& known, const cut_graph& graph,
                                         const tree_top& top, const job& asked) {
  const auto make_worker = [&]() -> worker {
    return [&, tree = cut_tree(graph, asked.limits)](std::uint64_t sample, std::uint64_t) mutable {
      random_stream random(asked.settings.seed, sample, branches);
      const std::uint64_t work_before = tree.work();
      sample_sums one;
      one.add(top.sample(tree, random));
      constexpr std::uint64_t overhead = 10;
      one.effort =
          times(graph.effort_a_step(), static_cast<double>(overhead + tree.work() - work_before));
      return one;
    };
  };
  const auto conclude = [&, known](const sample_sums& seen) {
    const bool too_few =
        top.unit() > 0 &&
        seen.samples <
            std::min(least_cut_samples, asked.settings.samples.value_or(least_cut_samples));
    return from_rare_failure(known, too_few ? unknown_chance
                                            : top.conclude(seen, asked.settings.confidence));
  };
  constexpr std::size_t bytes_a_slot = 48;
  return {.defaults = {.without_goal = 2048, .at_most = 10'000'000},
          .worker_bytes = bytes_a_slot * (graph.slots().size() + graph.node_count()),
          .make_worker = make_worker,
          .conclude = conclude};
}

/// Estimates the chance that `known` or one of `parts` fails.
[[nodiscard]] inline outcome sample_cuts(const probability<double>& known,
                                         std::span<const problem<double>> parts, const job& asked,
                                         std::size_t expansions = default_expansions) {
  const cut_graph graph(parts);
  const probability<double> factor = both_unfused(known, graph.terminals());
  std::optional<tree_top> top;
  const auto interrupted = in_step(asked, [&] {
    try {
      top.emplace(graph, asked.limits, expansions);
    } catch (const limit_error&) {
      top.reset(); // `in_step` finds the reason
    }
  });
  if (interrupted) {
    outcome nothing = from_rare_failure(factor, unknown_chance);
    nothing.stopped = *interrupted;
    return nothing;
  }
  const sampler method = cut_sampler(factor, graph, *top, asked);
  return top->unit() == 0 ? method.conclude({}) : sampling_loop(asked, method).run();
}

} // namespace netrel::detail::sampling
