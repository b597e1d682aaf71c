// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/detail/sampled_means.hpp>
#include <netrel/measures/reliability.hpp>
#include <netrel/measures/routes.hpp>
#include <netrel/measures/sheet_types.hpp>

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

namespace netrel::detail::measures {

template <std::invocable Measure>
[[nodiscard]] attempted<std::invoke_result_t<Measure>> attempt(Measure measure) {
  try {
    return {measure()};
  } catch (const limit_error& cause) {
    return {std::nullopt, true, cause.what()};
  } catch (const unsupported_question& cause) {
    return {std::nullopt, false, cause.what()};
  }
}

/// Takes the measures of every stage under one budget. Those that must finish come first. Each of
/// the others then gets its share of the time that is left, so what one saves goes to the next.
template <Graph G, Scalar T>
class sheet_taker {
public:
  using network = measured_network<G, T>;
  using sheet = measure_sheet<G, T>;

  sheet_taker(std::span<const network> stages, const sheet_settings<G, T>& settings,
              const budget& limits)
      : stages_(stages), settings_(&settings), limits_(&limits),
        delays_(stages.back().has_delays()), capacities_(stages.back().has_capacities()),
        independent_(settings.probabilities && access::flat(stages.back()).groups.empty()) {}

  [[nodiscard]] std::vector<sheet> take() {
    std::vector<sheet> sheets(stages_.size());
    for (std::size_t i = 0; i < sheets.size(); ++i)
      add_quick_measures(sheets[i], stages_[i]);
    for (std::size_t i = 0; i < sheets.size(); ++i)
      add_survival(sheets[i], stages_[i], sheets.size() - i);
    const bool answers = settings_->asked && settings_->probabilities;
    shares_left_ = sheets.size() * (costly_measures() + (answers ? question_shares : 0));
    for (std::size_t i = 0; i < sheets.size(); ++i)
      add_costly_measures(sheets[i], stages_[i]);
    for (std::size_t i = 0; answers && i < sheets.size(); ++i)
      sheets[i].reliability = netrel::reliability(
          stages_[i], *settings_->asked, share(question_shares, settings_->time_for_question));
    return sheets;
  }

private:
  static constexpr std::size_t question_shares = 2;

  [[nodiscard]] options share(std::size_t shares,
                              const std::optional<std::chrono::duration<double>>& most) {
    options phase = limits_->rest(static_cast<double>(shares) / static_cast<double>(shares_left_));
    shares_left_ -= shares;
    if (most)
      phase.time_limit = std::min(phase.time_limit.value_or(*most), *most);
    return phase;
  }

  [[nodiscard]] std::vector<pair_measure> averaged_measures() const {
    if (!settings_->averages)
      return {};
    std::vector<pair_measure> chosen{pair_measure::hops};
    if (delays_)
      chosen.push_back(pair_measure::shortest_delay);
    if (independent_)
      chosen.push_back(pair_measure::most_reliable_path);
    if (delays_ || capacities_)
      chosen.push_back(pair_measure::max_throughput);
    chosen.push_back(pair_measure::link_independent_paths);
    chosen.push_back(pair_measure::node_independent_paths);
    return chosen;
  }

  [[nodiscard]] bool averages_reliability() const {
    return settings_->averages && settings_->probabilities && stages_.front().nodes().size() > 1;
  }

  [[nodiscard]] std::size_t costly_measures() const {
    return averaged_measures().size() + (settings_->probabilities ? 1 : 0) +
           (averages_reliability() ? 1 : 0);
  }

  void add_quick_measures(sheet& into, const network& now) const {
    if (const auto& asked = settings_->asked; asked && asked->kind == question_kind::two_terminal) {
      (void)flatten_question(access::index(now), *asked); // refuses one without its two ends
      into.pair = {.max_hops = asked->max_hops};
      add_routes(*into.pair, now, asked->sources.front(), asked->targets.front());
      if (asked->sources != asked->targets)
        add_flows(*into.pair, now, asked->sources.front(), asked->targets.front());
    }
    into.communication = netrel::communication(now, limits_->rest());
    into.damage = netrel::assess_damage(stages_.front(), now, limits_->rest());
    into.has_events = stages_.size() > 1;
    into.confidence = limits_->given().confidence;
  }

  void add_routes(pair_sheet<G, T>& into, const network& now, const vertex_t<G>& source,
                  const vertex_t<G>& sink) const {
    into.hops = netrel::fewest_hops(now, source, sink);
    into.reachable = into.hops && (!into.max_hops || into.hops->value <= *into.max_hops);
    if (independent_)
      into.most_reliable_path.emplace(netrel::most_reliable_path(now, source, sink));
    if (!delays_)
      return;
    const auto& quickest = into.shortest_delay.emplace(netrel::shortest_delay(now, source, sink));
    if (settings_->bit_rate && settings_->message_bits) {
      std::optional<T>& seconds = into.delay_seconds.emplace();
      if (quickest)
        seconds = settings_->bit_rate->seconds_of_weight(quickest->value, *settings_->message_bits);
    }
  }

  void add_flows(pair_sheet<G, T>& into, const network& now, const vertex_t<G>& source,
                 const vertex_t<G>& sink) const {
    if (delays_ || capacities_)
      into.max_throughput = netrel::max_throughput(now, source, sink);
    if (into.max_throughput && settings_->bit_rate && !capacities_) {
      std::optional<T>& rate = into.bits_per_second.emplace();
      if (into.max_throughput->value)
        rate = settings_->bit_rate->bit_rate_of_throughput(*into.max_throughput->value);
    }
    into.link_independent = netrel::link_independent_paths(now, source, sink);
    into.node_independent = netrel::node_independent_paths(now, source, sink);
  }

  /// A verdict may take all the time that it needs, but the reach has an answer at any time.
  void add_survival(sheet& into, const network& now, std::size_t stages_left) const {
    const survival_criteria<G, T>& wanted = settings_->criteria;
    check_criteria(wanted);
    if (wanted.sender && wanted.within)
      into.reach = netrel::timely_reach(now, *wanted.sender, *wanted.within,
                                        limits_->rest(1 / static_cast<double>(stages_left + 1)),
                                        wanted.sampling);
    into.survival = judge_survival(now, wanted, *limits_, [&] { return *into.reach; });
  }

  void add_costly_measures(sheet& into, const network& now) {
    const auto next_share = [&] { return share(1, settings_->time_for_measure); };
    for (const pair_measure measure : averaged_measures())
      into.averages.emplace_back(measure, average(now, measure, budget(next_share())));
    if (settings_->probabilities)
      into.connected = attempt(
          [&] { return netrel::connected_reliability(stages_.front(), now, next_share()); });
    if (averages_reliability())
      into.average_reliability =
          attempt([&] { return mean_reliability(now, budget(next_share())); });
  }

  /// Leaves some time for samples, in case they are needed.
  [[nodiscard]] static options before_sampling(const budget& phase) {
    constexpr double share_for_exact = 0.7;
    return phase.rest(phase.given().may_sample ? share_for_exact : 1);
  }

  [[nodiscard]] static attempted<pair_statistics<T>>
  average(const network& now, pair_measure measure, const budget& phase) {
    auto found =
        attempt([&] { return netrel::measure_statistics(now, measure, before_sampling(phase)); });
    const state<T>& flat = access::flat(now);
    if (found.unfinished && phase.given().may_sample && flat.node_count() > 1 && !phase.exhausted())
      if (const std::optional<mean_sampler> sampler = sampler_of(flat, measure))
        found.sampled_mean = sample_mean(*sampler, flat.node_count(), phase);
    return found;
  }

  [[nodiscard]] static result<T> mean_reliability(const network& now, const budget& phase) {
    // The matrix alone takes seconds to fill on a large network.
    constexpr double pairs_a_second = 1e5;
    const auto nodes = static_cast<double>(now.nodes().size());
    const bool takes_each_pair = nodes * nodes < pairs_a_second * phase.seconds_left();
    result<T> mean{.method = "decomposition", .stopped = stop_reason::time_limit};
    if (takes_each_pair)
      mean = netrel::all_pairs(now, before_sampling(phase)).average;
    if (!mean.exact && !mean.estimate && mean.stopped != stop_reason::tolerance &&
        phase.given().may_sample)
      estimate_mean_reliability(mean, access::flat(now), phase);
    if (!takes_each_pair && !mean.estimate)
      throw limit_error("there are too many pairs for the time limit");
    return mean;
  }

  std::span<const network> stages_;
  const sheet_settings<G, T>* settings_;
  const budget* limits_;
  bool delays_;
  bool capacities_;
  bool independent_; ///< There are probabilities, and no shared risks.
  std::size_t shares_left_ = 0;
};

} // namespace netrel::detail::measures
