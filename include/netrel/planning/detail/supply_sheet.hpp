// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/service_sampler.hpp>
#include <netrel/analysis/supply.hpp>
#include <netrel/planning/detail/mixture.hpp>
#include <netrel/planning/detail/scenario_pass.hpp>
#include <netrel/planning/detail/scenario_samples.hpp>
#include <netrel/planning/scenarios_supply.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace netrel::detail::planning {

/// Takes the scenarios' answers about supply from the members of a team.
template <Scalar T>
class supply_sheet {
public:
  /// `whole` and `scenarios` must outlive it.
  supply_sheet(const supply_problem<T>& whole, const scenario_set<T>& scenarios, unsigned threads,
               const supply_settings<T>& settings)
      : whole_(&whole), scenarios_(&scenarios), total_(sum_of(whole.demands)),
        losses_(scenarios, total_), sums_(threads), wants_derivatives_(settings.importance),
        levels_(settings.losses), listed_levels_(levels_.size()) {
    if (settings.curve)
      for (T& level : analysis::losses_of_curve(whole.demands, total_))
        levels_.push_back(std::move(level));
    for (member_sums& own : sums_) {
      own.exact_nodes.resize(whole.demands.size());
      own.tails.resize(levels_.size());
      own.elements.resize(wants_derivatives_ ? element_row::of(whole.net.chances).size() : 0);
    }
    cursors_.assign(threads, scenario_cursor<T>(whole.net.chances, scenarios));
  }

  [[nodiscard]] unsigned threads() const noexcept { return count(sums_); }
  [[nodiscard]] bool wants_derivatives() const noexcept { return wants_derivatives_; }
  [[nodiscard]] const T& total_demand() const noexcept { return total_; }

  /// Plain samples of one scenario, as `sample_scenario` draws them. They give no derivatives.
  [[nodiscard]] std::optional<supply_analysis<T>>
  sample(const supply_problem<double>& one, const budget& share, const budget& limits) const {
    if (one.sources.empty() || total_ == T(0) || limits.exhausted())
      return std::nullopt;
    analysis::service_census census{.rows = {one.sources}, .weights = one.demands};
    for (const T& level : levels_)
      census.losses.push_back(approximate(level));
    options whole_time = share.given();
    whole_time.time_limit = limits.rest().time_limit;
    whole_time.threads = 1;
    const budget patient(std::move(whole_time));
    analysis::service_sampler sampler(one.net, std::move(census), patient);
    const auto has_time = [&] { // each round draws half as many again
      return share.given().time_limit && share.seconds_left() > share.elapsed().count() / 2;
    };
    for (bool goes_on = true; goes_on;)
      goes_on = sampler.draw_more(1) && has_time() && !is_precise(sampler.mean_loss(), share);
    if (sampler.samples() == 0)
      return std::nullopt;
    return analysis_of(sampler, share);
  }

  void enter_exact(std::size_t number, const std::vector<probability<T>>& nodes, unsigned member) {
    const T& weight = scenarios_->weight(number);
    member_sums& own = sums_[member];
    std::array<compensated_sum<T>, 2> by_demand;
    for (std::size_t v = 0; v < nodes.size(); ++v) {
      own.exact_nodes[v][0] += T(weight * nodes[v].p);
      own.exact_nodes[v][1] += T(weight * nodes[v].q);
      by_demand[0] += T(whole_->demands[v] * nodes[v].p);
      by_demand[1] += T(whole_->demands[v] * nodes[v].q);
    }
    const loss_figure<T> loss = exact_loss<T>({by_demand[0].value(), by_demand[1].value()});
    own.unserved.add(weight, loss, true);
    losses_.enter(number, loss);
  }

  void enter(std::size_t number, const supply_analysis<T>& answer, unsigned member) {
    const T& weight = scenarios_->weight(number);
    member_sums& own = sums_[member];
    own.other_nodes.resize(answer.nodes.size());
    for (std::size_t v = 0; v < answer.nodes.size(); ++v)
      own.other_nodes[v].add(weight, answer.nodes[v]);
    own.unserved.add(weight, answer.unserved_demand, answer.exact, answer.estimate);
    if (weight > T(0))
      own.stopped = std::max(own.stopped, answer.stopped);
    losses_.enter(number, loss_of<T>(answer, whole_->demands));
    for (std::size_t i = 0; i < levels_.size(); ++i)
      own.tails[i].add(weight,
                       i < listed_levels_ ? answer.losses[i] : answer.curve[i - listed_levels_]);
    if (!answer.importance)
      return;
    std::vector<T> birnbaum;
    for (const supply_importance<T>& each : in_one_row(*answer.importance))
      birnbaum.push_back(each.birnbaum);
    add_derivatives(number, birnbaum, member);
  }

  /// `birnbaum` is by element, and is read only if derivatives are wanted.
  void add_derivatives(std::size_t number, const std::vector<T>& birnbaum, unsigned member) {
    if (!wants_derivatives_)
      return;
    const T& weight = scenarios_->weight(number);
    const auto chances = in_one_row(cursors_[member].chances_in(number));
    member_sums& own = sums_[member];
    own.weight_of_elements += weight;
    for (std::size_t e = 0; e < chances.size(); ++e) {
      const T weighted = weight * birnbaum[e];
      own.elements[e][0] += weighted;
      own.elements[e][1] += T(weighted * chances[e].q);
    }
  }

  /// Of a scenario that was never entered, nothing is known.
  [[nodiscard]] scenarios_supply<T> conclude(const budget& limits) && {
    const T left_out = losses_.weight_left_out();
    scenarios_supply<T> found;
    figure_mixture<T> unserved;
    unserved.add(left_out, unknown_loss(total_), false);
    for (const member_sums& own : sums_) {
      unserved.merge(own.unserved);
      found.stopped = std::max(found.stopped, own.stopped);
    }
    if (left_out > T(0))
      found.stopped = why_left_out(limits);
    found.total_demand = total_;
    found.unserved_demand = unserved.total(total_);
    found.exact = unserved.exact();
    found.estimate = unserved.sampled(approximate(total_));
    for (std::size_t v = 0; v < whole_->demands.size(); ++v)
      found.nodes.push_back(weighted_node(v, left_out, found.stopped));
    for (std::size_t i = 0; i < levels_.size(); ++i) {
      result_mixture<T> tail;
      tail.add(left_out, unknown_result<T>(found.stopped));
      for (const member_sums& own : sums_)
        tail.merge(own.tails[i]);
      (i < listed_levels_ ? found.losses : found.curve).push_back({tail.total(), levels_[i]});
    }
    if (wants_derivatives_)
      found.importance = weighted_elements(found.unserved_demand.value);
    static_cast<scenario_summary<T>&>(found) =
        std::move(losses_).summary(loss_of<T>(found, whole_->demands));
    return found;
  }

private:
  struct member_sums {
    figure_mixture<T> unserved;
    std::vector<std::array<compensated_sum<T>, 2>> exact_nodes; ///< Served, and cut off.
    std::vector<result_mixture<T>> other_nodes;
    std::vector<result_mixture<T>> tails;                    ///< By level of loss.
    std::vector<std::array<compensated_sum<T>, 2>> elements; ///< Birnbaum, and that times q.
    compensated_sum<T> weight_of_elements;
    stop_reason stopped = stop_reason::finished;
  };

  [[nodiscard]] supply_analysis<T> analysis_of(const analysis::service_sampler& sampler,
                                               const budget& share) const {
    const double confidence = share.given().confidence;
    const sampling::outcome mean = sampler.mean_loss();
    const double total = approximate(total_);
    supply_analysis<T> found;
    found.stopped = end_of_samples(mean, share);
    found.total_demand = total_;
    found.unserved_demand = {T(total_ * from_double<T>(mean.fails.value)), T(0), total_};
    found.estimate =
        estimate{total * mean.fails.value, total * mean.fails.standard_error,
                 total * mean.fails.lower, total * mean.fails.upper, sampler.samples()};
    const auto failing = [&](std::uint64_t failures) {
      return only_sampled<T>(counted_roughly(failures, sampler.samples(), confidence), confidence,
                             found.stopped);
    };
    for (id v = 0; v < count(whole_->demands); ++v)
      found.nodes.push_back(failing(sampler.times_cut_off(0, v)));
    for (std::size_t i = 0; i < levels_.size(); ++i)
      (i < listed_levels_ ? found.losses : found.curve)
          .push_back({failing(sampler.hits(i)), levels_[i]});
    return found;
  }

  [[nodiscard]] result<T> weighted_node(std::size_t v, const T& left_out,
                                        stop_reason stopped) const {
    result_mixture<T> node;
    node.add(left_out, unknown_result<T>(stopped));
    for (const member_sums& own : sums_) {
      const auto& [served, cut_off] = own.exact_nodes[v];
      node.add(T(1), exact_result<T>({served.value(), cut_off.value()}, {}));
      if (!own.other_nodes.empty())
        node.merge(own.other_nodes[v]);
    }
    return node.total();
  }

  /// The scenarios that were entered stand for all. Nothing if there are none.
  [[nodiscard]] std::optional<per_element<supply_importance<T>>>
  weighted_elements(const T& unserved) const {
    T weight(0);
    for (const member_sums& own : sums_)
      weight += own.weight_of_elements.value();
    if (weight == T(0))
      return std::nullopt;
    const element_row row = element_row::of(whole_->net.chances);
    std::vector<supply_importance<T>> rated(row.size());
    for (std::size_t e = 0; e < rated.size(); ++e) {
      T improvement(0);
      for (const member_sums& own : sums_) {
        rated[e].birnbaum += T(own.elements[e][0].value() / weight);
        improvement += T(own.elements[e][1].value() / weight);
      }
      if (unserved > T(0))
        rated[e].criticality = at_most_one(T(improvement / unserved));
    }
    return row.split(std::move(rated));
  }

  const supply_problem<T>* whole_;
  const scenario_set<T>* scenarios_;
  T total_;
  loss_sheet<T> losses_;
  std::vector<member_sums> sums_;
  std::vector<scenario_cursor<T>> cursors_;
  bool wants_derivatives_;
  std::vector<T> levels_; ///< The losses that were listed, and then those of the curve.
  std::size_t listed_levels_;
};

} // namespace netrel::detail::planning
