// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/loop.hpp>
#include <netrel/sampling/detail/reduced.hpp>
#include <netrel/sampling/detail/sliced_state.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace netrel::detail::sampling {

/// A known factor in series with independent parts, which are sampled 512 states at a time.
class series_system {
public:
  template <Scalar T>
  series_system(problem<T> whole, bool reduced, const budget& limits = budget()) {
    if (reduced)
      system_ = reduced_for_sampling(std::move(whole), limits);
    else
      system_.parts.push_back(in_doubles(std::move(whole)));
    for (const problem<double>& part : parts())
      nets_.emplace_back(part.net, search_root(part.net.graph, part.ask));
  }

  /// Ranks must all sample one system, so no limit cuts their reductions short.
  template <Scalar T>
  series_system(problem<T> whole, const job& asked)
      : series_system(std::move(whole), asked.settings.reduce,
                      asked.ranks.size == 1 ? asked.limits : budget()) {}

  [[nodiscard]] const probability<double>& factor() const noexcept { return system_.factor; }
  [[nodiscard]] const std::vector<problem<double>>& parts() const noexcept { return system_.parts; }

  [[nodiscard]] std::size_t element_count() const noexcept {
    std::size_t elements = 0;
    for (const drawable_network& net : nets_)
      elements += net.coins().size();
    return elements;
  }

  /// The answer if there are no parts.
  [[nodiscard]] outcome settled() const {
    return {rescaled({}, factor().p, 0), rescaled({}, factor().q, 0)};
  }

  /// It refers to this system and to `asked`.
  [[nodiscard]] sampler plain_sampler(const job& asked, purpose use,
                                      instruction_set instructions) const {
    const auto make_worker = [this, &asked, use, instructions]() -> worker {
      return [this, generator = threefry(asked.settings.seed, use),
              state = sliced_state(asked.limits, instructions)](std::uint64_t first,
                                                                std::uint64_t last) mutable {
        lanes working = lanes::of_samples(first, last);
        for (std::size_t i = 0; i < nets_.size(); ++i) {
          state.draw(nets_[i], generator, first / lanes::size, i);
          state.require(parts()[i].ask, working);
        }
        return failures_among(last - first, last - first - working.count());
      };
    };
    std::size_t bytes = 0;
    for (const drawable_network& net : nets_)
      bytes = std::max(bytes, sliced_state::bytes(net));
    return {.grain = lanes::size,
            .defaults = {.without_goal = 1'000'000, .at_most = 1'000'000'000},
            .worker_bytes = bytes,
            .make_worker = make_worker,
            .conclude = counting_failures(factor(), asked.settings.confidence)};
  }

  [[nodiscard]] outcome sample(const job& asked, instruction_set instructions) const {
    if (parts().empty())
      return settled();
    const sampler method = plain_sampler(asked, sliced_states, instructions);
    return sampling_loop(asked, method).run();
  }

private:
  reduction<double> system_;
  std::vector<drawable_network> nets_;
};

} // namespace netrel::detail::sampling
