// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/loss_solver.hpp>
#include <netrel/analysis/detail/supply_solver.hpp>
#include <netrel/analysis/supply_analysis.hpp>
#include <netrel/analysis/supply_question.hpp>
#include <netrel/analysis/sweeps.hpp>
#include <netrel/core/repairable.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace netrel {
namespace detail::analysis {

/// By element, its failures a year: it is down for q of the year, so many hours at a time.
template <Scalar T>
[[nodiscard]] std::vector<T> failures_a_year(const element_chances<T>& chances,
                                             const per_element<T>& repair_hours) {
  std::vector<T> rates;
  const auto add = [&](const std::vector<probability<T>>& list, const std::vector<T>& hours,
                       const std::string& kind) {
    if (hours.size() != list.size() && !hours.empty())
      throw input_error("the network has " + std::to_string(list.size()) + " " + kind + "s, but " +
                        std::to_string(hours.size()) + " times to repair were given for them");
    for (std::size_t i = 0; i < list.size(); ++i) {
      T& rate = rates.emplace_back(0);
      if (vanishes(list[i].q) || vanishes(list[i].p))
        continue;
      if (hours.empty() || !(hours[i] > T(0)))
        throw input_error(kind + " " + std::to_string(i) + " can fail but has no time to repair");
      rate = T(list[i].q * T(hours_a_year)) / hours[i];
    }
  };
  add(chances.links, repair_hours.links, "link");
  add(chances.nodes, repair_hours.nodes, "node");
  add(chances.groups, repair_hours.groups, "shared risk");
  return rates;
}

template <Scalar T>
[[nodiscard]] std::vector<T> checked_customers(std::vector<T> customers,
                                               const std::vector<T>& demands) {
  if (customers.empty())
    for (const T& demand : demands)
      customers.emplace_back(demand > T(0) ? 1 : 0);
  if (customers.size() != demands.size())
    throw input_error("the network has " + std::to_string(demands.size()) + " nodes, but " +
                      std::to_string(customers.size()) + " numbers of customers were given");
  for (std::size_t v = 0; v < customers.size(); ++v)
    require_finite_and_not_negative(customers[v], "the customers of node " + std::to_string(v));
  return customers;
}

template <Scalar T>
[[nodiscard]] supply_outages<T> outages_of(const solved_service<T>& solved,
                                           const std::vector<T>& customers) {
  const supply_result<T>& answer = solved.answer;
  supply_outages<T> found{.customers = sum_of(customers),
                          .not_supplied = T(answer.unserved_demand.value * T(hours_a_year))};
  T served(0);
  for (std::size_t v = 0; v < customers.size(); ++v) {
    node_outages<T>& node = found.nodes.emplace_back(
        node_outages<T>{solved.frequencies[v], T(answer.nodes[v].unreliability * T(hours_a_year))});
    if (solved.sampled)
      node.estimate = solved.sampled->frequencies[v];
    found.saifi += T(customers[v] * node.frequency);
    found.saidi += T(customers[v] * node.hours);
    served += T(customers[v] * answer.nodes[v].reliability);
  }
  if (found.saifi > T(0))
    found.caidi = T(found.saidi / found.saifi);
  if (found.customers > T(0)) {
    found.saifi = found.saifi / found.customers;
    found.saidi = found.saidi / found.customers;
    found.asai = at_most_one(T(served / found.customers));
  }
  return found;
}

template <Scalar T>
[[nodiscard]] per_element<supply_importance<T>> importances_of(const solved_service<T>& solved,
                                                               const element_chances<T>& chances) {
  const T& unserved = solved.answer.unserved_demand.value;
  std::vector<supply_importance<T>> rated;
  for (const probability<T>& chance : in_one_row(chances)) {
    supply_importance<T> one{solved.birnbaum[rated.size()]};
    if (unserved > T(0))
      one.criticality = at_most_one(T(T(chance.q * one.birnbaum) / unserved));
    if (solved.sampled)
      one.estimate = solved.sampled->birnbaum[rated.size()];
    rated.push_back(std::move(one));
  }
  return element_row::of(chances).split(std::move(rated));
}

/// Round losses over the three decades up to the total demand, and the total itself. All that are
/// under the least demand have the same chance, so only the last of them is kept.
template <Scalar T>
[[nodiscard]] std::vector<T> losses_of_curve(const std::vector<T>& demands, const T& total) {
  if (total == T(0))
    return {};
  T least = total;
  for (const T& demand : demands)
    if (demand > T(0))
      least = std::min(least, demand);
  const T lowest = total / T(1000);
  std::vector<T> losses;
  for (int decade = static_cast<int>(std::floor(std::log10(approximate(total)))) - 4;; ++decade) {
    T power(1);
    for (int i = 0; i < std::abs(decade); ++i)
      power = power * T(10);
    for (const int digits : {10, 15, 20, 30, 50, 70}) {
      const T loss = decade < 0 ? T(T(digits) / power) : T(T(digits) * power);
      if (loss >= total) {
        losses.push_back(total);
        return losses;
      }
      if (loss <= least)
        losses.clear();
      if (loss >= lowest)
        losses.push_back(loss);
    }
  }
}

template <Scalar T>
[[nodiscard]] std::vector<loss_result<T>>
losses_of(const supply_problem<T>& whole, const std::vector<T>& losses,
          const supply_result<T>& answer, loss_purpose purpose, const budget& limits) {
  std::vector<loss_result<T>> found;
  if (!losses.empty())
    for (result<T>& chance : solve_losses(whole, losses, answer.nodes, purpose, limits))
      found.push_back({std::move(chance), losses[found.size()]});
  return found;
}

template <Scalar T>
[[nodiscard]] supply_analysis<T> analyse_supply(const supply_problem<T>& whole,
                                                const supply_settings<T>& settings,
                                                const budget& limits) {
  for (const T& loss : settings.losses)
    require_finite_and_not_negative(loss, "a loss");
  slope_request<T> wanted{settings.importance};
  std::vector<T> customers;
  if (settings.repair_hours) {
    wanted.rates = failures_a_year(whole.net.chances, *settings.repair_hours);
    customers = checked_customers(settings.customers, whole.demands);
  }
  const bool has_losses = settings.curve || !settings.losses.empty();
  const solved_service<T> solved =
      solve_service(whole, wanted, budget(limits.rest(has_losses ? 0.6 : 1)));
  supply_analysis<T> found{solved.answer};
  if (!solved.birnbaum.empty())
    found.importance = importances_of(solved, whole.net.chances);
  if (!solved.frequencies.empty())
    found.outages = outages_of(solved, customers);
  found.losses = losses_of(whole, settings.losses, solved.answer, loss_purpose::answer,
                           budget(limits.rest(settings.curve ? 0.5 : 1)));
  if (settings.curve)
    found.curve = losses_of(whole, losses_of_curve(whole.demands, found.total_demand),
                            solved.answer, loss_purpose::curve, limits);
  return found;
}

} // namespace detail::analysis

/// Each node's chance of being cut off from all sources, the demand that is unserved on average,
/// and whatever else `settings` ask for. All nodes together cost a few solves for one of them.
///
/// Where the exact answer does not fit the limits, there are certified bounds and an estimate. The
/// goals of `options` then apply to the unserved share of the demand, and to the chance of each
/// loss. With no goal it stops at 0.1% of the first and 1% of the second, or at ten times those
/// where they are costly. Throws `input_error` for a question with no source, and for a bad demand,
/// loss, time to repair or number of customers.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] supply_analysis<scalar_t<M>>
supply(const G& g, const supply_question<vertex_t<G>, scalar_t<M>>& asked, const M& model,
       const netrel::options& options = {}, const supply_settings<scalar_t<M>>& settings = {}) {
  const detail::budget limits(options);
  return detail::analysis::analyse_supply(detail::flatten_supply(g, asked, model), settings,
                                          limits);
}

} // namespace netrel
