// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/part_race.hpp>
#include <netrel/decomposition/detail/certifier.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail {

/// The races of all the parts that are still open, as one. Each part gets effort in proportion to
/// what it adds to the error of their product.
class series_race {
public:
  /// The arguments must outlive it.
  series_race(const decomposition::certifier& parts, const budget& limits, const cluster& ranks)
      : parts_(&parts), limits_(&limits), ranks_(&ranks) {}

  /// The open parts are always the same, in the same order.
  void certify(const decomposition::standing& now) {
    now_ = now;
    for (std::size_t i = 0; i < races_.size(); ++i)
      races_[i]->certify(now_.open[i].known);
  }

  [[nodiscard]] estimated_chance certain() const {
    estimated_chance all = estimated_chance::of(now_.settled);
    for (const auto& part : now_.open)
      all = in_series(all, estimated_chance::of(part.known));
    return all;
  }

  [[nodiscard]] estimated_chance best() const { return forecast(0); }

  [[nodiscard]] estimated_chance forecast(double effort) const {
    if (races_.empty())
      return certain();
    const std::vector<double> share = shares(effort);
    estimated_chance all = estimated_chance::of(now_.settled);
    for (std::size_t i = 0; i < races_.size(); ++i)
      all = in_series(all, effort * share[i] > 0 ? races_[i]->forecast(effort * share[i])
                                                 : races_[i]->best());
    return all;
  }

  [[nodiscard]] bool has_sampled() const {
    return std::any_of(races_.begin(), races_.end(),
                       [](const auto& race) { return race->has_sampled(); });
  }

  /// Effort a second, of the part that takes most; 0 if that is not known.
  [[nodiscard]] double speed(double horizon) const {
    const auto [race, share] = main_part(horizon);
    return race->speed(horizon * share);
  }

  [[nodiscard]] bool is_predictable(double horizon) const {
    const auto [race, share] = main_part(horizon);
    return race->is_predictable(horizon * share);
  }

  /// Returns the reason if `limits` ran out.
  std::optional<stop_reason> run(const round_order& order, const budget& limits) {
    begin();
    const std::vector<double> share = shares(order.horizon);
    double rest = 1;
    for (std::size_t i = 0; i < races_.size(); rest -= share[i++]) {
      if (share[i] == 0)
        continue;
      options own = limits.rest(order.fills_time ? share[i] / std::max(rest, share[i]) : 1);
      own.on_progress = reporter();
      const auto interrupted = races_[i]->run(
          {order.effort * share[i], order.horizon * share[i], order.is_final, order.fills_time},
          own);
      if (interrupted && (!order.fills_time || interrupted != stop_reason::time_limit))
        return interrupted;
    }
    return std::nullopt;
  }

  /// Empty if no part's samples say more than its bounds.
  [[nodiscard]] std::optional<result_estimate<double>> estimate() const {
    const sampled_batch* main = nullptr;
    std::uint64_t samples = 0;
    for (const auto& race : races_)
      if (const sampled_batch* batch = race->answer()) {
        samples += batch->samples;
        main = main == nullptr || weight(batch->found) > weight(main->found) ? batch : main;
      }
    if (main == nullptr)
      return std::nullopt;
    const auto [value, below, above, error, slack] = best();
    const auto moved = [](double chance, double by) { return std::clamp(chance + by, 0.0, 1.0); };
    return result_estimate<double>{value.p,
                                   value.q,
                                   std::hypot(error, slack / 2),
                                   moved(value.p, -below - slack),
                                   moved(value.p, above + slack),
                                   moved(value.q, -above - slack),
                                   moved(value.q, below + slack),
                                   limits_->given().confidence,
                                   samples,
                                   main->method};
  }

private:
  void begin() {
    for (std::size_t i = races_.size(); i < now_.open.size(); ++i) {
      const auto& [index, width, known] = now_.open[i];
      races_.push_back(
          std::make_unique<part_race>(parts_->rough_part(index), index, width, *limits_, *ranks_));
      races_.back()->certify(known);
    }
  }

  /// Its error as a share of the product.
  [[nodiscard]] static double weight(const estimated_chance& part) {
    return part.margin() > 0 ? part.margin() / (part.value.p + part.margin()) : 0;
  }

  [[nodiscard]] std::vector<double> shares(double effort) const {
    std::vector<double> share;
    double total = 0;
    for (const auto& race : races_)
      total += share.emplace_back(weight(effort > 0 ? race->forecast(effort) : race->best()));
    for (double& each : share)
      each = total > 0 ? each / total : 0;
    return share;
  }

  [[nodiscard]] std::pair<const part_race*, double> main_part(double horizon) const {
    const std::vector<double> share = shares(horizon);
    const auto most = std::max_element(share.begin(), share.end());
    return {races_[static_cast<std::size_t>(most - share.begin())].get(), *most};
  }

  /// Progress tells of what is certain, and not of one batch.
  [[nodiscard]] std::function<void(const progress&)> reporter() const {
    if (!limits_->given().on_progress)
      return {};
    return [this](const progress& /*of_batch*/) {
      const estimated_chance all = certain();
      limits_->report({.unreliability_lower = std::max(0.0, all.value.q - all.slack),
                       .unreliability_upper = std::min(1.0, all.value.q + all.slack)});
    };
  }

  const decomposition::certifier* parts_;
  const budget* limits_;
  const cluster* ranks_;
  decomposition::standing now_;
  std::vector<std::unique_ptr<part_race>> races_;
};

} // namespace netrel::detail
