// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/nonlinear_program.hpp>
#include <netrel/invest/detail/plan_evaluator.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// The nonlinear program around one plan, cut down to what can matter near it: the rises of the
/// working set, the flows on the routes in use, and the capacity of some elements they fill.
class local_model {
public:
  local_model(plan_evaluator& evaluator, const candidate& from, const search_objective& objective)
      : evaluator_(&evaluator), instance_(&evaluator.instance()), plan_(from.plan),
        variable_of_(instance_->size(), no_id) {
    if (objective.flow)
      flows_ = evaluator.route(plan_);
    // At a reliability of 1 the constraint has no interior. What is perfect stays so instead.
    const bool stays_perfect = objective.floor && objective.floor->q == 0;
    constexpr std::size_t newcomers_for_flow = 3;
    constexpr std::size_t newcomers = 6;
    for (const id e : working_set(evaluator, plan_, objective, flows_,
                                  objective.flow ? newcomers_for_flow : newcomers))
      add_rise(e, stays_perfect && plan_[e] >= instance_->chances[e].q);
    if (objective.flow)
      maximise_flow();
    else
      model_.objective = reliability_over(from.reliability, 1, 0);
    if (objective.floor &&
        !stays_perfect) // aims a little high, to land inside whatever the tolerance
      model_.constraints.push_back(
          reliability_over(*objective.floor, -1, 4 * smooth_model::tolerance));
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
    magnify_objective();
    std::vector<double> point = climb(model_, evaluator_->limits());
    for (std::size_t i = 0; i < movable_.size(); ++i) {
      constexpr double dust = 1e-8;
      point[i] = point[i] > 1 - dust ? 1 : point[i];
      point[i] = point[i] < dust ? 0 : point[i];
    }
    move_to(point);
    fit_budget(kept_for_capacity(point));
    return plan_;
  }

private:
  using linear_terms = std::vector<std::pair<std::size_t, double>>;

  /// An element is full if its load is within this share of its capacity.
  static constexpr double nearly_full = 1e-6;

  [[nodiscard]] static smooth_function at_most(linear_terms terms, double limit) {
    return
        [terms = std::move(terms), limit](std::span<const double> x, std::span<double> gradient) {
          double sum = -limit;
          for (const auto& [variable, factor] : terms) {
            sum += factor * x[variable];
            gradient[variable] = factor;
          }
          return sum;
        };
  }

  [[nodiscard]] static double largest_factor(const linear_terms& terms) noexcept {
    double largest = 0;
    for (const auto& term : terms)
      largest = std::max(largest, term.second);
    return largest;
  }

  /// A rise is a share of the greatest that the budget allows. These variables come first.
  void add_rise(id e, bool is_fixed) {
    const double range = instance_->greatest_rise(e);
    variable_of_[e] = count(movable_);
    movable_.push_back(e);
    spending_.emplace_back(model_.add_variable(plan_[e] / range, is_fixed ? 1 : 0, 1),
                           instance_->cost(e, range) / instance_->money);
  }

  void move_to(std::span<const double> x) {
    for (std::size_t i = 0; i < movable_.size(); ++i)
      plan_[movable_[i]] = std::clamp(x[i], 0.0, 1.0) * instance_->greatest_rise(movable_[i]);
  }

  /// NLopt's first step is as long as the gradient. Where the whole budget changes the objective
  /// little, it would take that for having arrived.
  void magnify_objective() {
    constexpr double gentle = 1e-3;
    std::vector<double> gradient(model_.start.size());
    const double at_start = model_.objective(model_.start, gradient);
    const double steepest =
        *std::max_element(gradient.begin(), gradient.begin() + std::ssize(movable_));
    if (steepest >= gentle || steepest <= rounding_slack)
      return;
    model_.objective = [plain = model_.objective, at_start, steepest](std::span<const double> x,
                                                                      std::span<double> scaled) {
      const double value = plain(x, scaled);
      for (double& each : scaled)
        each /= steepest;
      return (value - at_start) / steepest;
    };
  }

  /// Capacity may be so cheap that its cost is lost in the solver's tolerance, yet it must be paid.
  [[nodiscard]] double kept_for_capacity(std::span<const double> x) const {
    constexpr double overlooked = 1e-6;
    constexpr double margin = 1.001;
    double share = 0;
    for (const auto& [variable, factor] : spending_)
      share += variable < movable_.size() ? 0 : factor * x[variable];
    return share > 0 && share < overlooked
               ? (margin * share + 4 * rounding_slack) * instance_->money
               : 0;
  }

  /// Takes any excess from the rises that stop short of 1, so that what is perfect stays perfect.
  void fit_budget(double kept) {
    for (const bool perfect_too : {false, true}) {
      const double total = instance_->cost(plan_) + kept;
      if (instance_->affords(total))
        return;
      const auto yields = [&](id e) { return perfect_too || plan_[e] < instance_->chances[e].q; };
      double yielding = 0;
      for (const id e : movable_)
        yielding += yields(e) ? instance_->cost(e, plan_[e]) : 0;
      for (const id e : movable_)
        if (yielding > 0 && yields(e))
          plan_[e] *= std::max(0.0, 1 - (total - instance_->money) / yielding);
    }
  }

  /// `sign` times the relative advantage over `mark`, plus `offset`.
  [[nodiscard]] smooth_function reliability_over(probability<double> mark, double sign,
                                                 double offset) {
    const double scale = sign / (magnitude(mark) > 0 ? magnitude(mark) : 1);
    return [this, mark, scale, offset](std::span<const double> x, std::span<double> gradient) {
      move_to(x);
      const probability<double> value = evaluator_->surface().value(plan_, birnbaum_);
      for (std::size_t i = 0; i < movable_.size(); ++i)
        gradient[i] = scale * birnbaum_[movable_[i]] * instance_->greatest_rise(movable_[i]);
      return scale * advantage(value, mark) + offset;
    };
  }

  /// The elements whose capacity is bought, and the full ones on the few routes where a unit more
  /// flow gains most for its price.
  [[nodiscard]] std::vector<bool> worth_widening(const std::vector<double>& load) const {
    const auto is_full = [&](id e) {
      return load[e] >= instance_->capacity[e] * (1 - nearly_full);
    };

    std::vector<id> others;
    std::vector<double> gain;
    std::vector<double> price;
    for (const route& used : flows_.routes) {
      others.push_back(count(gain));
      gain.push_back(used.reliability);
      price.push_back(0);
      for (const id e : used.path) {
        price.back() += is_full(e) ? instance_->capacity_price[e] : 0;
        if (load[e] >=
            (instance_->capacity[e] + instance_->room_for_capacity(e)) * (1 - nearly_full))
          gain.back() = 0; // it can carry no more
      }
    }
    std::vector<id> best_routes;
    take_best(best_routes, others, 2, gain, price);
    std::vector<bool> widened(instance_->size());
    for (id e = 0; e < instance_->size(); ++e)
      widened[e] = instance_->room_for_capacity(e) > 0 &&
                   load[e] > instance_->capacity[e] * (1 + solver_noise);
    for (const id best : best_routes)
      for (const id e : flows_.routes[best].path)
        widened[e] = instance_->room_for_capacity(e) > 0 && is_full(e);
    return widened;
  }

  /// About the most that spending the whole budget on one of the rises would add to the flow.
  [[nodiscard]] double worth_of_budget() const {
    const std::vector<double> gradient = flow_gradient(flows_, instance_->raised(plan_));
    double worth = 0;
    for (const id e : movable_)
      worth = std::max(worth, gradient[e] * instance_->greatest_rise(e));
    return worth > 0 ? worth : flows_.value;
  }

  /// A route's flow or a purchase is measured against the greatest flow now; or, if that is less,
  /// against the most that it could be, or the most by which the rises could make it change.
  void maximise_flow() {
    constexpr double ample = 1e3;
    if (flows_.routes.empty())
      return;
    double greatest = 0;
    for (const route& used : flows_.routes)
      greatest = std::max(greatest, used.flow);
    const capacity_supply supply = instance_->supply();
    const double worth = worth_of_budget();
    std::map<id, linear_terms> carried;
    for (const route& used : flows_.routes) {
      double unit = std::min(greatest, ample * worth / used.reliability);
      for (const id e : used.path)
        unit = std::min(unit, supply.attainable(e, instance_->money));
      flow_units_.push_back(unit);
      const std::size_t variable = model_.add_variable(used.flow / unit, 0, unlimited);
      for (const id e : used.path)
        if (supply.present[e] < ample * greatest * count(flows_.routes))
          carried[e].emplace_back(variable, unit);
    }
    const std::vector<bool> widened = worth_widening(flows_.loads(instance_->size()));
    std::map<linear_terms, id> rows; // of the elements that carry the same routes, the narrowest
    for (auto& [e, terms] : carried) {
      if (widened[e]) {
        const double unit = std::min(largest_factor(terms), supply.most_added(e, instance_->money));
        const std::size_t added =
            model_.add_variable(flows_.added[e] / unit, 0, supply.room[e] / unit);
        terms.emplace_back(added, -unit);
        spending_.emplace_back(added, supply.price[e] * unit / instance_->money);
      }
      id& narrowest = rows.try_emplace(terms, e).first->second;
      narrowest = supply.present[e] < supply.present[narrowest] ? e : narrowest;
    }
    for (const auto& [terms, e] : rows) {
      const double unit = largest_factor(terms);
      linear_terms scaled = terms;
      for (auto& term : scaled)
        term.second /= unit;
      model_.constraints.push_back(at_most(std::move(scaled), supply.present[e] / unit));
    }
    model_.objective = [this](std::span<const double> x, std::span<double> gradient) {
      return arriving(x, gradient);
    };
  }

  /// The expected flow, as a multiple of that at the start.
  double arriving(std::span<const double> x, std::span<double> gradient) {
    move_to(x);
    const auto chance = [&](id e) { return instance_->raised(e, plan_[e]).p; };
    double sum = 0;
    std::size_t variable = movable_.size();
    for (const route& used : flows_.routes) {
      products_.assign(1, flow_units_[variable - movable_.size()] / flows_.value);
      for (const id e : used.path)
        products_.push_back(products_.back() * chance(e));
      gradient[variable] = products_.back();
      sum += products_.back() * x[variable];
      double beyond = x[variable++];
      for (std::size_t at = used.path.size(); at-- > 0;) {
        const id e = used.path[at];
        if (variable_of_[e] != no_id)
          gradient[variable_of_[e]] += products_[at] * beyond * instance_->greatest_rise(e);
        beyond *= chance(e);
      }
    }
    return sum;
  }

  plan_evaluator* evaluator_;
  const investment_problem* instance_;
  rises plan_;
  routing flows_;
  std::vector<double> flow_units_; // by route
  std::vector<id> movable_;
  std::vector<id> variable_of_;
  linear_terms spending_;
  smooth_model model_;
  std::vector<double> birnbaum_;
  std::vector<double> products_;
};

/// Climbs from `best` to a local optimum, choosing the routes and the working set anew
/// after each climb.
[[nodiscard]] inline candidate polish(plan_evaluator& evaluator, candidate best,
                                      const search_objective& objective) {
  constexpr int rounds = 40;
  constexpr double worthwhile_gain = 1e-7;
  for (int round = 0; round < rounds && evaluator.instance().money > 0 && !evaluator.must_stop();
       ++round) {
    candidate next = evaluator.evaluate(local_model(evaluator, best, objective).solve(), objective);
    const bool worth_another = objective.prefers(next, best, worthwhile_gain);
    if (objective.prefers(next, best))
      best = std::move(next);
    if (!worth_another)
      break;
  }
  return best;
}

} // namespace netrel::detail::invest
