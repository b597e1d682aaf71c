// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/appraiser.hpp>
#include <netrel/invest/detail/nonlinear_program.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// The nonlinear program around one plan, cut down to what can matter near it: the rises of the
/// promising elements, the flows on the routes in use, and the capacity of some elements they fill.
class local_model {
public:
  local_model(appraiser& judge, const candidate& from, const aim& goal)
      : judge_(&judge), shop_(&judge.shop()), plan_(from.plan), variable_of_(shop_->size(), no_id) {
    if (goal.flow)
      flows_ = judge.route(plan_);
    // At a reliability of 1 the constraint has no interior. What is perfect stays so instead.
    const bool stays_perfect = goal.floor && goal.floor->q == 0;
    for (const id e : promising(judge, plan_, goal, flows_, goal.flow ? 3 : 6))
      add_rise(e, stays_perfect && plan_[e] >= shop_->chances[e].q);
    if (goal.flow)
      maximise_flow();
    else
      model_.objective = reliability_over(from.reliability, 1, 0);
    if (goal.floor && !stays_perfect) // aims a little high, to land inside whatever the tolerance
      model_.constraints.push_back(reliability_over(*goal.floor, -1, 4 * smooth_model::tolerance));
    model_.constraints.push_back(at_most(spending_, 1));
  }
  local_model(const local_model&) = delete; // its functions refer to it
  local_model(local_model&&) = delete;
  local_model& operator=(const local_model&) = delete;
  local_model& operator=(local_model&&) = delete;
  ~local_model() = default;

  /// A plan within the budget. It is usually better than the first, but need not be.
  [[nodiscard]] rises solve() {
    if (movable_.empty() || !model_.objective)
      return plan_;
    std::vector<double> point = climb(model_, judge_->limits());
    for (std::size_t i = 0; i < movable_.size(); ++i) {
      constexpr double dust = 1e-8;
      point[i] = point[i] > 1 - dust ? 1 : point[i];
      point[i] = point[i] < dust ? 0 : point[i];
    }
    move_to(point);
    fit_budget();
    return plan_;
  }

private:
  using linear_terms = std::vector<std::pair<std::size_t, double>>;

  [[nodiscard]] static smooth_function at_most(linear_terms terms, double limit) {
    return [terms = std::move(terms), limit](std::span<const double> x, std::span<double> slope) {
      double sum = -limit;
      for (const auto& [variable, factor] : terms) {
        sum += factor * x[variable];
        slope[variable] = factor;
      }
      return sum;
    };
  }

  /// A rise is a share of the greatest that the budget allows. These variables come first.
  void add_rise(id e, bool is_fixed) {
    const double range = shop_->greatest_rise(e);
    variable_of_[e] = count(movable_);
    movable_.push_back(e);
    spending_.emplace_back(model_.add_variable(plan_[e] / range, is_fixed ? 1 : 0, 1),
                           shop_->cost(e, range) / shop_->money);
  }

  void move_to(std::span<const double> x) {
    for (std::size_t i = 0; i < movable_.size(); ++i)
      plan_[movable_[i]] = std::clamp(x[i], 0.0, 1.0) * shop_->greatest_rise(movable_[i]);
  }

  /// Takes any excess from the rises that stop short of 1, so that what is perfect stays perfect.
  void fit_budget() {
    for (const bool perfect_too : {false, true}) {
      const double total = shop_->cost(plan_);
      if (shop_->affords(total))
        return;
      const auto yields = [&](id e) { return perfect_too || plan_[e] < shop_->chances[e].q; };
      double yielding = 0;
      for (const id e : movable_)
        yielding += yields(e) ? shop_->cost(e, plan_[e]) : 0;
      for (const id e : movable_)
        if (yielding > 0 && yields(e))
          plan_[e] *= std::max(0.0, 1 - (total - shop_->money) / yielding);
    }
  }

  /// `sign` times the relative advantage over `mark`, plus `offset`.
  [[nodiscard]] smooth_function reliability_over(probability<double> mark, double sign,
                                                 double offset) {
    const double scale = sign / (magnitude(mark) > 0 ? magnitude(mark) : 1);
    return [this, mark, scale, offset](std::span<const double> x, std::span<double> slope) {
      move_to(x);
      const probability<double> value = judge_->surface().value(plan_, birnbaum_);
      for (std::size_t i = 0; i < movable_.size(); ++i)
        slope[i] = scale * birnbaum_[movable_[i]] * shop_->greatest_rise(movable_[i]);
      return scale * advantage(value, mark) + offset;
    };
  }

  /// The elements whose capacity is bought, and the full ones on the few routes where a unit more
  /// flow gains most for its price.
  [[nodiscard]] std::vector<bool> worth_widening(const std::vector<double>& load) const {
    const auto is_full = [&](id e) { return load[e] >= shop_->capacity[e] * (1 - 1e-6); };
    const chance_list chances = shop_->raised(plan_);
    std::vector<id> others;
    std::vector<double> gain;
    std::vector<double> price;
    for (const route& used : flows_.routes) {
      others.push_back(count(gain));
      gain.push_back(flow::path_chance(used.path, chances).p);
      price.push_back(0);
      for (const id e : used.path) {
        price.back() += is_full(e) ? shop_->capacity_price[e] : 0;
        if (load[e] >= (shop_->capacity[e] + shop_->room_for_capacity(e)) * (1 - 1e-6))
          gain.back() = 0; // it can carry no more
      }
    }
    std::vector<id> best_routes;
    take_best(best_routes, others, 2, gain, price);
    std::vector<bool> widened(shop_->size());
    for (id e = 0; e < shop_->size(); ++e)
      widened[e] = shop_->room_for_capacity(e) > 0 && load[e] > shop_->capacity[e] * (1 + 1e-9);
    for (const id best : best_routes)
      for (const id e : flows_.routes[best].path)
        widened[e] = shop_->room_for_capacity(e) > 0 && is_full(e);
    return widened;
  }

  void maximise_flow() {
    if (flows_.routes.empty())
      return;
    for (const route& used : flows_.routes)
      flow_unit_ = std::max(flow_unit_, used.flow);
    std::map<id, linear_terms> carried;
    for (const route& used : flows_.routes) {
      const std::size_t variable = model_.add_variable(used.flow / flow_unit_, 0, unlimited);
      for (const id e : used.path)
        if (shop_->capacity[e] != unlimited)
          carried[e].emplace_back(variable, 1);
    }
    const std::vector<double> load = flows_.loads(shop_->size());
    const std::vector<bool> widened = worth_widening(load);
    std::map<linear_terms, double> rows; // of the elements that carry the same routes, the least
    for (auto& [e, terms] : carried) {
      const double limit = shop_->capacity[e] / flow_unit_;
      const double room = shop_->room_for_capacity(e) / flow_unit_;
      if (widened[e]) {
        const std::size_t added = model_.add_variable(load[e] / flow_unit_ - limit, 0, room);
        terms.emplace_back(added, -1);
        spending_.emplace_back(added, shop_->capacity_price[e] * flow_unit_ / shop_->money);
      }
      double& least = rows.try_emplace(terms, limit).first->second;
      least = std::min(least, limit);
    }
    for (const auto& [terms, limit] : rows)
      model_.constraints.push_back(at_most(terms, limit));
    model_.objective = [this](std::span<const double> x, std::span<double> slope) {
      return arriving(x, slope);
    };
  }

  /// The expected flow, as a multiple of that at the start.
  double arriving(std::span<const double> x, std::span<double> slope) {
    move_to(x);
    const auto chance = [&](id e) { return shop_->raised(e, plan_[e]).p; };
    double sum = 0;
    std::size_t variable = movable_.size();
    for (const route& used : flows_.routes) {
      products_.assign(1, flow_unit_ / flows_.value);
      for (const id e : used.path)
        products_.push_back(products_.back() * chance(e));
      slope[variable] = products_.back();
      sum += products_.back() * x[variable];
      double beyond = x[variable++];
      for (std::size_t at = used.path.size(); at-- > 0;) {
        const id e = used.path[at];
        if (variable_of_[e] != no_id)
          slope[variable_of_[e]] += products_[at] * beyond * shop_->greatest_rise(e);
        beyond *= chance(e);
      }
    }
    return sum;
  }

  appraiser* judge_;
  const market* shop_;
  rises plan_;
  routing flows_;
  double flow_unit_ = 0;
  std::vector<id> movable_;
  std::vector<id> variable_of_;
  linear_terms spending_;
  smooth_model model_;
  std::vector<double> birnbaum_;
  std::vector<double> products_;
};

/// Climbs from `best` to a local optimum, choosing the routes and the promising elements anew
/// after each climb.
[[nodiscard]] inline candidate polish(appraiser& judge, candidate best, const aim& goal) {
  constexpr int rounds = 40;
  for (int round = 0; round < rounds && judge.shop().money > 0 && !judge.must_stop(); ++round) {
    candidate next = judge.appraise(local_model(judge, best, goal).solve(), goal);
    const bool worth_another = goal.prefers(next, best, 1e-7);
    if (goal.prefers(next, best))
      best = std::move(next);
    if (!worth_another)
      break;
  }
  return best;
}

} // namespace netrel::detail::invest
