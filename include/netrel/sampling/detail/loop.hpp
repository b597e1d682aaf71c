// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/cluster.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/sampling/detail/outcome.hpp>
#include <netrel/sampling/detail/stopping.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

// The one sampling loop. It cuts each round of samples into chunks that do not depend on the
// number of threads or ranks, and adds their sums in order.
namespace netrel::detail::sampling {

/// What the caller asked of a run.
struct job {
  job(netrel::options options, const sampling_settings& given, cluster sharers = {})
      : limits(std::move(options)), settings(given), ranks(std::move(sharers)) {
    check_settings(settings);
  }

  budget limits;
  sampling_settings settings;
  cluster ranks;
};

/// Sums over the samples numbered from `first` up to `last`, which lie in one grain. It may throw
/// `limit_error`, which discards them.
using worker = std::function<sample_sums(std::uint64_t first, std::uint64_t last)>;

/// What a method brings to the loop.
struct sampler {
  std::uint64_t grain = 1; ///< Samples are handed out in aligned runs of this length.
  sample_defaults defaults{};
  std::size_t worker_bytes = 0;
  std::function<worker()> make_worker{};
  std::function<outcome(const sample_sums&)> conclude{};
};

/// Runs `work` on this rank. Returns the reason to stop that any rank has, the same on all, and
/// throws on all if it threw on any, so that no rank is left waiting.
[[nodiscard]] inline std::optional<stop_reason> in_step(const job& asked,
                                                        const std::function<void()>& work) {
  std::exception_ptr failure;
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  const std::optional<stop_reason> reason = asked.limits.exhausted();
  std::vector<double> votes{failure ? 1.0 : 0.0, reason == stop_reason::requested ? 1.0 : 0.0,
                            reason ? 1.0 : 0.0};
  asked.ranks.add_up(votes);
  if (failure)
    std::rethrow_exception(failure);
  if (votes[0] > 0)
    throw error("another rank failed");
  if (votes[2] == 0)
    return std::nullopt;
  return votes[1] > 0 ? stop_reason::requested : stop_reason::time_limit;
}

class sampling_loop {
public:
  sampling_loop(const job& asked, const sampler& method)
      : asked_(&asked), method_(&method), rule_(asked.limits, asked.settings, method.defaults),
        reports_(asked.limits) {}

  [[nodiscard]] outcome run() {
    for (;;) {
      const std::optional<stop_reason> interrupted = draw_up_to(rule_.next_look(seen_.samples));
      const bool complete = seen_.samples == rule_.total();
      if (!interrupted && !complete && !rule_.has_goal())
        continue;
      outcome now = method_->conclude(seen_);
      const bool met = !interrupted && rule_.met_by(now);
      if (const auto reason = rule_.reason_to_stop(met, seen_.samples, interrupted)) {
        now.stopped = *reason;
        return now;
      }
    }
  }

  /// Draws one round. Returns the reason if a limit cut it short or forbids another.
  std::optional<stop_reason> draw_up_to(std::uint64_t last) {
    constexpr std::uint64_t most_chunks = 512;
    const std::uint64_t first = seen_.samples;
    const std::uint64_t grain = method_->grain;
    const std::uint64_t origin = first / grain * grain;
    const std::uint64_t length = divide_up(last - origin, grain * most_chunks) * grain;
    std::vector<sample_sums> chunks(divide_up(last - origin, length));
    const cluster& ranks = asked_->ranks;
    const std::size_t mine = (chunks.size() + ranks.size - 1 - ranks.rank) / ranks.size;
    const auto interrupted = in_step(*asked_, [&] {
      crew().for_each(mine, [&](std::size_t turn, unsigned member) {
        const std::size_t chunk = turn * ranks.size + ranks.rank;
        const std::uint64_t start = origin + chunk * length;
        chunks[chunk] = draw_chunk(std::max(first, start), std::min(last, start + length), member);
      });
    });
    if (ranks.size > 1)
      share(chunks);
    for (const sample_sums& chunk : chunks)
      seen_ += chunk;
    return interrupted;
  }

  [[nodiscard]] const sample_sums& seen() const noexcept { return seen_; }

private:
  static std::uint64_t divide_up(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }

  team& crew() {
    if (!crew_) {
      crew_.emplace(threads_that_fit(asked_->limits, method_->worker_bytes));
      workers_.resize(crew_->size());
    }
    return *crew_;
  }

  sample_sums draw_chunk(std::uint64_t first, std::uint64_t last, unsigned member) {
    const std::uint64_t grain = method_->grain;
    sample_sums chunk;
    while (first < last && !asked_->limits.exhausted()) {
      if (member == 0)
        report(first);
      if (!workers_[member])
        workers_[member] = method_->make_worker();
      const std::uint64_t next = std::min(last, (first / grain + 1) * grain);
      try {
        chunk += workers_[member](first, next);
      } catch (const limit_error&) {
        break;
      }
      first = next;
    }
    return chunk;
  }

  void report(std::uint64_t reached) {
    reports_.report([&] {
      const estimate fails = method_->conclude(seen_).fails;
      return progress{{}, fails.lower, fails.upper, rule_.share(reached)};
    });
  }

  /// Each chunk is zero on all ranks but one, so the sums are exact.
  void share(std::vector<sample_sums>& chunks) const {
    std::vector<double> flat;
    for (const sample_sums& chunk : chunks)
      flat.insert(flat.end(), {static_cast<double>(chunk.samples), chunk.sum, chunk.sum_of_squares,
                               chunk.largest, chunk.effort});
    asked_->ranks.add_up(flat);
    const double* next = flat.data();
    for (sample_sums& chunk : chunks) // a braced list is read in order
      chunk = {static_cast<std::uint64_t>(*next++), *next++, *next++, *next++, *next++};
  }

  const job* asked_;
  const sampler* method_;
  stopping_rule rule_;
  sample_sums seen_;
  progress_throttle reports_;
  std::vector<worker> workers_;
  std::optional<team> crew_;
};

[[nodiscard]] inline sample_sums failures_among(std::uint64_t samples, std::uint64_t failures) {
  const auto sum = static_cast<double>(failures);
  return {samples, sum, sum, std::min(sum, 1.0)};
}

/// The `conclude` of a method that counts failures, in series with what is `known`.
[[nodiscard]] inline auto counting_failures(probability<double> known, double confidence) {
  return [=](const sample_sums& seen) {
    const auto failures = static_cast<std::uint64_t>(seen.sum);
    return in_series(known, counted_outcome(failures, seen.samples, confidence));
  };
}

} // namespace netrel::detail::sampling
