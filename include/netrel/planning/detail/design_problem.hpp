// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/candidate.hpp>
#include <netrel/planning/detail/plan_judge.hpp>
#include <netrel/planning/reliability_over.hpp>
#include <netrel/planning/supply_over.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail::planning {

struct proposed_link {
  link ends{};
  double cost = 0;
  std::vector<id> groups{};
};

template <Scalar T>
struct supply_goal {
  std::vector<id> sources{};
  std::vector<T> demands{};
};

/// What is lost: the answer to a question, or demand.
template <Scalar T>
using objective = std::variant<query, supply_goal<T>>;

/// The flat form of a network with the links that could be added to it.
template <Scalar T>
struct design_problem {
  /// Its `chances.links` go on with those of the candidates, and so do the links of the scenarios.
  network<T> net;
  objective<T> aim;
  std::vector<proposed_link> candidates;
  scenario_set<T> scenarios;

  [[nodiscard]] id first_candidate() const noexcept { return count(net.graph.links); }
  [[nodiscard]] const probability<T>& chance_of(id c, const element_chances<T>& all) const {
    return all.links[first_candidate() + c];
  }

  /// The most that can be lost.
  [[nodiscard]] T total() const {
    const auto* supply = std::get_if<supply_goal<T>>(&aim);
    return supply != nullptr ? sum_of(supply->demands) : T(1);
  }

  /// The chances of the network with `built` after its own links, from those of all candidates.
  [[nodiscard]] element_chances<T> chances_with(const link_set& built,
                                                const element_chances<T>& all) const {
    element_chances<T> kept{
        {all.links.begin(), all.links.begin() + first_candidate()}, all.nodes, all.groups};
    for (const id c : built)
      kept.links.push_back(chance_of(c, all));
    return kept;
  }

  [[nodiscard]] network<T> network_with(const link_set& built) const {
    network<T> grown{net.graph, net.groups, chances_with(built, net.chances)};
    for (const id c : built) {
      for (const id group : candidates[c].groups)
        grown.groups[group].links.push_back(count(grown.graph.links));
      grown.graph.links.push_back(candidates[c].ends);
    }
    return grown;
  }

  /// They must not outlive this problem.
  [[nodiscard]] scenario_set<T> scenarios_with(const link_set& built) const {
    return scenarios.with_changes([this, built](std::size_t number, scenario<T>& into) {
      scenarios.load(number, into);
      std::size_t kept = 0;
      for (changed_chance<T> change : into.links) {
        if (change.index >= net.chances.links.size())
          throw unknown_element("there is no link or candidate " + std::to_string(change.index) +
                                " in scenario " + std::to_string(number));
        if (change.index >= first_candidate()) {
          const auto at = std::find(built.begin(), built.end(), change.index - first_candidate());
          if (at == built.end())
            continue;
          change.index = first_candidate() + static_cast<std::size_t>(at - built.begin());
        }
        into.links[kept++] = std::move(change);
      }
      into.links.resize(kept);
    });
  }
};

/// The weighted loss of one event with `built`, solved afresh.
template <Scalar T>
[[nodiscard]] loss_figure<T> loss_with(const design_problem<T>& whole, const link_set& built,
                                       const budget& limits) {
  const scenario_set<T> scenarios = whole.scenarios_with(built);
  if (const auto* ask = std::get_if<query>(&whole.aim))
    return loss_of<T>(solve_over(problem<T>{whole.network_with(built), *ask}, scenarios, limits));
  const auto& [sources, demands] = std::get<supply_goal<T>>(whole.aim);
  return loss_of<T>(supply_over(supply_problem<T>{whole.network_with(built), sources, demands},
                                scenarios, limits),
                    demands);
}

/// Its p and q add up to 1 as closely as a `double` allows, even if they come from a `float`.
template <Scalar T>
[[nodiscard]] probability<double> rough_chance(const probability<T>& chance) {
  return chance.q < chance.p ? fails_with(approximate(chance.q))
                             : works_with(approximate(chance.p));
}

template <Scalar T>
[[nodiscard]] loss_figure<double> rough_copy(const loss_figure<T>& loss) {
  return {{approximate(loss.value), approximate(loss.lower), approximate(loss.upper)},
          approximate(loss.service),
          loss.exact,
          loss.estimated,
          approximate(loss.margin)};
}

template <Scalar T>
[[nodiscard]] scenario_set<double> rough_copy(const scenario_set<T>& scenarios) {
  scenario_weights<double> weights;
  for (std::size_t i = 0; i < scenarios.size(); ++i)
    weights.values.push_back(approximate(scenarios.weight(i)));
  const auto make = [scenarios](std::size_t number, scenario<double>& into) {
    scenario<T> changes;
    scenarios.load(number, changes);
    const auto convert = [](const std::vector<changed_chance<T>>& from,
                            std::vector<changed_chance<double>>& to) {
      for (const auto& [index, chance] : from)
        to.push_back({index, rough_chance(chance)});
    };
    convert(changes.links, into.links);
    convert(changes.nodes, into.nodes);
    convert(changes.groups, into.groups);
  };
  return {scenarios.size(), make, std::move(weights)};
}

template <Scalar T>
[[nodiscard]] design_problem<double> rough_copy(const design_problem<T>& whole) {
  design_problem<double> rough{
      {whole.net.graph, whole.net.groups}, {}, whole.candidates, rough_copy(whole.scenarios)};
  std::vector<probability<double>> chances;
  for (const probability<T>& chance : in_one_row(whole.net.chances))
    chances.push_back(rough_chance(chance));
  rough.net.chances = element_row::of(whole.net.chances).split(std::move(chances));
  if (const auto* supply = std::get_if<supply_goal<T>>(&whole.aim)) {
    supply_goal<double> goal{supply->sources};
    for (const T& demand : supply->demands)
      goal.demands.push_back(approximate(demand));
    rough.aim = std::move(goal);
  } else {
    rough.aim = std::get<query>(whole.aim);
  }
  return rough;
}

template <Graph G, Scalar T>
[[nodiscard]] proposed_link checked_candidate(const indexed_graph<G>& index, const network<T>& net,
                                              const candidate<vertex_t<G>, T>& given,
                                              std::size_t number, bool is_one_way) {
  const auto name = [&] { return "candidate " + std::to_string(number); };
  check_probability(given.chance, name);
  if (!(given.cost >= 0) || !std::isfinite(given.cost))
    throw input_error("the cost of " + name() + " must be finite, and zero or more");
  proposed_link flat{{index.node_id(given.source), index.node_id(given.target),
                      given.directed.value_or(is_one_way)},
                     given.cost};
  for (const std::size_t group : given.groups) {
    if (group >= net.groups.size())
      throw unknown_element(name() + " names the shared risk " + std::to_string(group) +
                            ", which the model does not have");
    flat.groups.push_back(static_cast<id>(group));
  }
  sort_distinct(flat.groups);
  return flat;
}

template <Graph G, class Q, FailureModelFor<G> M>
[[nodiscard]] design_problem<scalar_t<M>>
flatten_design(const G& g, const Q& asked, const M& model,
               const std::vector<candidate<vertex_t<G>, scalar_t<M>>>& candidates,
               const std::optional<scenario_set<scalar_t<M>>>& scenarios) {
  using T = scalar_t<M>;
  const indexed_graph<G> index(g);
  design_problem<T> flat{flatten_network(g, index, model),
                         {},
                         {},
                         scenarios ? *scenarios : scenario_set<T>(std::vector<scenario<T>>(1))};
  if constexpr (QuestionFor<Q, G>) {
    flat.aim = flatten_question(index, asked);
  } else {
    supply_problem<T> posed = pose_supply(index, flat.net, asked);
    flat.aim = supply_goal<T>{std::move(posed.sources), std::move(posed.demands)};
  }
  const std::vector<link>& links = flat.net.graph.links;
  const bool is_one_way =
      links.empty() ? boost::is_directed_graph<G>::value
                    : std::ranges::all_of(links, [](const link& l) { return l.directed; });
  for (const candidate<vertex_t<G>, T>& each : candidates) {
    flat.candidates.push_back(
        checked_candidate(index, flat.net, each, flat.candidates.size(), is_one_way));
    flat.net.chances.links.push_back(each.chance);
  }
  return flat;
}

} // namespace netrel::detail::planning
