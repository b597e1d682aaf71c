// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/loss_cut.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/work_meter.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::analysis {

/// The chance of a rare loss by generalised splitting (Botev, L'Ecuyer, Rubino, Simard and Tuffin,
/// 2013). Everything starts down and is repaired at a random time, so that it is still down at time
/// t with chance q^t. States that still have the loss are multiplied at each level of time, and
/// stirred by a Gibbs sweep. Each thread needs its own.
class loss_splitting {
public:
  /// All must outlive it. Requires that the loss happens when everything that can fail has.
  loss_splitting(const supply_problem<double>& whole, const loss_units& units, const loss_cut& cut,
                 const budget& limits)
      : units_(&units), cut_(&cut), seed_(limits.given().seed), state_(whole), pace_(limits) {
    for (const probability<double>& chance : in_one_row(whole.net.chances)) {
      if (chance.q > 0)
        fallible_.push_back(count(rarities_));
      rarities_.push_back(rarity_of(chance));
    }
  }

  [[nodiscard]] std::uint64_t steps() const noexcept { return pace_.spent(); }

  /// Rising times that end at 1, each of which about half of the states outlast. Nothing if the
  /// limits run out, or the chance is too small for a `double`.
  [[nodiscard]] std::optional<std::vector<double>> choose_levels() {
    constexpr std::size_t population = 32;
    constexpr std::size_t most_levels = 900;
    random_stream random(seed_, 0, pilot_purpose);
    std::vector<double> levels;
    std::vector<history> histories{{}};
    for (double now = 0; now < 1; levels.push_back(now)) {
      histories = offspring(histories, population, now, 1, random);
      if (pace_.stopped() || levels.size() == most_levels)
        return std::nullopt;
      std::ranges::sort(histories, {}, &history::end);
      now = std::min(1.0, histories[population / 2].end);
      std::erase_if(histories, [&](const history& each) { return each.end <= now; });
    }
    return levels;
  }

  /// One unbiased estimate, which is independent of those with another `number`. The cut's own
  /// chance is known, so only the states without it count. Nothing if the limits run out.
  [[nodiscard]] std::optional<double> replicate(std::span<const double> levels, word number) {
    constexpr std::size_t least_population = 32;
    const std::size_t population = std::max(least_population, 4 * levels.size());
    random_stream random(seed_, number, replicate_purpose);
    std::vector<history> histories{{}};
    double weight = 1; // of one history
    double now = 0;
    for (const double next : levels) {
      weight *= static_cast<double>(histories.size()) / static_cast<double>(population);
      histories = offspring(histories, population, std::exchange(now, next), next, random);
      if (pace_.stopped())
        return std::nullopt;
      std::erase_if(histories, [&](const history& each) { return each.end <= next; });
      if (histories.empty())
        break;
    }
    std::erase_if(histories, [&](const history& each) { return has_the_cut(each); });
    return cut_->chance + weight * static_cast<double>(histories.size());
  }

private:
  static constexpr word pilot_purpose = 32;
  static constexpr word replicate_purpose = 33;
  static constexpr double forever = std::numeric_limits<double>::infinity();

  using repair = std::pair<double, id>; ///< A time and an element.

  struct history {
    std::vector<repair> repairs{}; ///< Of all that was down when it began.
    double end = forever;          ///< When the loss is over, if that is before the horizon.
  };

  [[nodiscard]] bool has_the_cut(const history& last) const {
    return cut_->chance > 0 && std::ranges::all_of(cut_->elements, [&](id element) {
             const auto found = std::ranges::find(last.repairs, element, &repair::second);
             return found != last.repairs.end() && found->first > 1;
           });
  }

  /// The parents take turns from a random one, so that each expects as many children.
  std::vector<history> offspring(const std::vector<history>& parents, std::size_t population,
                                 double now, double horizon, random_stream& random) {
    chances_now_.clear();
    for (const id element : fallible_)
      chances_now_.push_back(std::exp(-rarities_[element] * now));
    std::vector<history> children;
    for (std::size_t turn = random() % parents.size(); children.size() < population; ++turn) {
      const std::uint64_t before = state_.steps();
      down_ = now == 0 ? fallible_ : std::vector<id>();
      for (const auto& [time, element] : parents[turn % parents.size()].repairs)
        if (time > now)
          down_.push_back(element);
      state_.assign(down_);
      lost_ = lost_in(state_, *units_);
      stir(random);
      children.push_back(live_on(now, horizon, random));
      if (!pace_.go_on(state_.steps() - before + fallible_.size()))
        break;
    }
    return children;
  }

  /// Draws each element afresh, unless that would end the loss.
  void stir(random_stream& random) {
    for (std::size_t i = 0; i < fallible_.size(); ++i) {
      const id element = fallible_[i];
      const bool down = random.unit() < chances_now_[i];
      if (down == state_.is_down(element))
        continue;
      const word change = units_->of(state_.flip(element));
      if (down)
        lost_ += change;
      else if (lost_ - change >= units_->threshold)
        lost_ -= change;
      else
        state_.flip(element);
    }
  }

  history live_on(double now, double horizon, random_stream& random) {
    history made;
    for (const id element : fallible_)
      if (state_.is_down(element))
        made.repairs.emplace_back(rarities_[element] > 0
                                      ? now - std::log1p(-random.unit()) / rarities_[element]
                                      : forever,
                                  element);
    const auto late = std::partition(made.repairs.begin(), made.repairs.end(),
                                     [&](const repair& each) { return each.first <= horizon; });
    std::sort(made.repairs.begin(), late);
    for (auto next = made.repairs.begin(); next != late && made.end == forever; ++next) {
      lost_ -= units_->of(state_.flip(next->second));
      if (lost_ < units_->threshold)
        made.end = next->first;
    }
    return made;
  }

  const loss_units* units_;
  const loss_cut* cut_;
  word seed_;
  served_set state_;
  work_meter pace_;
  std::vector<double> rarities_; ///< By element, its rate of repair.
  std::vector<id> fallible_;
  std::vector<double> chances_now_; ///< Of each of `fallible_` being down.
  std::vector<id> down_;
  word lost_ = 0;
};

} // namespace netrel::detail::analysis
