#pragma once

#include <netrel/sampling/detail/cut_tree.hpp>
#include <netrel/sampling/detail/loop.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <utility>
#include <vector>

// Sums the top of the cut tree exactly, and samples what is left.
namespace netrel::detail::sampling {

inline constexpr std::size_t default_expansions = 2048;

/// The most promising branches, summed, and the terms that correct that sum: the subtree of each
/// branch left open, and minus the part of each summed event that an earlier stage has counted.
class tree_top {
public:
  /// Throws `limit_error` if it must stop.
  tree_top(const cut_graph& graph, const budget& limits, std::size_t expansions) {
    constexpr std::uint64_t most_work = 50'000'000;
    const std::size_t most_bytes = std::min(std::size_t{32} << 20U, limits.memory_limit() / 4);
    const auto less_promising = [](const branch& a, const branch& b) {
      return a.promise < b.promise;
    };
    std::size_t bytes = 0;
    const auto keep_open = [&](branch next) {
      bytes += next.bytes();
      terms_.push_back(std::move(next));
      std::ranges::push_heap(terms_, less_promising);
    };
    cut_tree tree(graph, limits);
    for (id stage = 0; stage < count(graph.targets()); ++stage)
      if (std::optional<branch> root = tree.root(stage))
        keep_open(std::move(*root));
    std::vector<branch> overlapping;
    const std::uint64_t work_limit = tree.work() + most_work;
    const std::size_t byte_limit = bytes + most_bytes;
    for (; expansions > 0 && !terms_.empty() && tree.work() < work_limit && bytes < byte_limit;
         --expansions) {
      std::ranges::pop_heap(terms_, less_promising);
      branch best = std::move(terms_.back());
      terms_.pop_back();
      tree.for_each_child(best, keep_open);
      summed_ += best.own;
      best.promise = best.own;
      if (best.stage > 0)
        overlapping.push_back(std::move(best));
    }
    open_count_ = terms_.size();
    std::ranges::move(overlapping, std::back_inserter(terms_));
    for (const branch& term : terms_)
      running_promise_.push_back(promise() + term.promise);
  }

  [[nodiscard]] double summed() const noexcept { return summed_; }
  [[nodiscard]] bool has_negative_terms() const noexcept { return terms_.size() > open_count_; }

  /// Of all terms. Samples are in this unit.
  [[nodiscard]] double promise() const noexcept {
    return running_promise_.empty() ? 0 : running_promise_.back();
  }

  /// Picks a term by its promise and estimates it. Below the term, a branch that promises less
  /// than it did survives with that ratio and is weighted up; all others are followed. So many
  /// equal cuts are each found, where a single random path would find the k-th once in 2^k tries.
  [[nodiscard]] double sample(cut_tree& tree, random_stream& random) const {
    const auto picked = static_cast<std::size_t>(std::lower_bound(running_promise_.begin(),
                                                                  running_promise_.end() - 1,
                                                                  random.unit() * promise()) -
                                                 running_promise_.begin());
    if (picked >= open_count_)
      return tree.fails_first(terms_[picked], random) ? 0 : -1;
    double sum = 0;
    // Each branch goes with the chance that counts as one unit in it.
    std::vector<std::pair<branch, double>> pending{{terms_[picked], terms_[picked].promise}};
    try {
      while (!pending.empty()) {
        const branch next = std::move(pending.back().first);
        const double unit = pending.back().second;
        pending.pop_back();
        sum += tree.fails_first(next, random) ? next.own / unit : 0;
        tree.for_each_child(next, [&](branch child) {
          const double child_unit = std::min(unit, child.promise);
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

private:
  std::vector<branch> terms_; ///< The open branches come first.
  std::size_t open_count_ = 0;
  std::vector<double> running_promise_;
  double summed_ = 0;
};

/// The outcome of a failure probability that is too small for its complement to lose digits.
[[nodiscard]] inline outcome from_rare_failure(const estimate& fails) {
  return {{1 - fails.value, fails.standard_error, 1 - fails.upper, 1 - fails.lower, fails.samples},
          fails};
}

/// Estimates the chance that `known` or one of `parts` fails.
[[nodiscard]] inline outcome sample_cuts(const probability<double>& known,
                                         std::span<const problem<double>> parts, const job& asked,
                                         std::size_t expansions = default_expansions) {
  const cut_graph graph(parts);
  const probability<double> factor = both(known, graph.terminals());
  std::optional<tree_top> top;
  const auto interrupted = in_step(asked, [&] {
    try {
      top.emplace(graph, asked.limits, expansions);
    } catch (const limit_error&) {
      top.reset(); // `in_step` finds the reason
    }
  });
  const auto unsampled = [&](const estimate& fails, stop_reason stopped) {
    outcome found = in_series(factor, from_rare_failure(fails));
    found.stopped = stopped;
    return found;
  };
  constexpr estimate unknown{0.5, 0.5, 0, 1, 0};
  if (interrupted)
    return unsampled(unknown, *interrupted);
  if (top->promise() == 0)
    return unsampled(rescaled({}, top->summed(), 0), stop_reason::finished);

  const auto make_worker = [&]() -> worker {
    return [&, tree = cut_tree(graph, asked.limits)](std::uint64_t sample, std::uint64_t) mutable {
      random_stream random(asked.settings.seed, sample, branches);
      tally one;
      one.add(top->sample(tree, random));
      return one;
    };
  };
  const auto conclude = [&](const tally& seen) {
    constexpr std::uint64_t too_few = 100; // to say anything of a quantity with no known bound
    if (seen.samples < std::min(too_few, asked.settings.samples.value_or(too_few)))
      return unsampled(unknown, stop_reason::finished);
    const estimate rest = mean_estimate(seen, top->has_negative_terms() ? -1 : 0,
                                        std::max(1.0, seen.largest), asked.settings.confidence);
    return unsampled(rescaled(rest, top->summed(), top->promise()), stop_reason::finished);
  };
  const sampler method{.defaults = {2048, 10'000'000},
                       .worker_bytes = 48 * (graph.slots().size() + graph.node_count()),
                       .make_worker = make_worker,
                       .conclude = conclude};
  return sampling_loop(asked, method).run();
}

} // namespace netrel::detail::sampling
