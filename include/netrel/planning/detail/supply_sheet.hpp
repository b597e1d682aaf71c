// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/supply_model.hpp>
#include <netrel/planning/detail/mixture.hpp>
#include <netrel/planning/detail/scenario_pass.hpp>
#include <netrel/planning/scenarios_supply.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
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
               bool wants_derivatives)
      : whole_(&whole), scenarios_(&scenarios), total_(sum_of(whole.demands)),
        losses_(scenarios, total_), sums_(threads), wants_derivatives_(wants_derivatives) {
    for (member_sums& own : sums_) {
      own.exact_nodes.resize(whole.demands.size());
      own.elements.resize(wants_derivatives ? element_row::of(whole.net.chances).size() : 0);
    }
    cursors_.assign(threads, scenario_cursor<T>(whole.net.chances, scenarios));
  }

  [[nodiscard]] unsigned threads() const noexcept { return count(sums_); }
  [[nodiscard]] bool wants_derivatives() const noexcept { return wants_derivatives_; }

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

  void enter(std::size_t number, const supply_result<T>& answer, unsigned member) {
    const T& weight = scenarios_->weight(number);
    member_sums& own = sums_[member];
    own.other_nodes.resize(answer.nodes.size());
    for (std::size_t v = 0; v < answer.nodes.size(); ++v)
      own.other_nodes[v].add(weight, answer.nodes[v]);
    own.unserved.add(weight, answer.unserved_demand, answer.exact, answer.estimate);
    if (weight > T(0))
      own.stopped = std::max(own.stopped, answer.stopped);
    losses_.enter(number, loss_of(answer, whole_->demands));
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
      unserved.merge(own.unserved, total_);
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
    if (wants_derivatives_)
      weigh_elements(found);
    static_cast<scenario_summary<T>&>(found) =
        std::move(losses_).summary(loss_of(found, whole_->demands));
    return found;
  }

private:
  struct member_sums {
    figure_mixture<T> unserved;
    std::vector<std::array<compensated_sum<T>, 2>> exact_nodes; ///< Served, and cut off.
    std::vector<result_mixture<T>> other_nodes;
    std::vector<std::array<compensated_sum<T>, 2>> elements; ///< Birnbaum, and that times q.
    compensated_sum<T> weight_of_elements;
    stop_reason stopped = stop_reason::finished;
  };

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

  /// The scenarios that were entered stand for all.
  void weigh_elements(scenarios_supply<T>& found) const {
    const element_row row = element_row::of(whole_->net.chances);
    std::array<std::vector<T>, 2> sums{std::vector(row.size(), T(0)),
                                       std::vector(row.size(), T(0))};
    T weight(0);
    for (const member_sums& own : sums_)
      weight += own.weight_of_elements.value();
    if (weight == T(0))
      return;
    for (const member_sums& own : sums_)
      for (std::size_t e = 0; e < row.size(); ++e)
        for (const std::size_t kind : {0U, 1U})
          sums[kind][e] += T(own.elements[e][kind].value() / weight);
    found.birnbaum = row.split(std::move(sums[0]));
    found.improvement_potential = row.split(std::move(sums[1]));
  }

  const supply_problem<T>* whole_;
  const scenario_set<T>* scenarios_;
  T total_;
  loss_sheet<T> losses_;
  std::vector<member_sums> sums_;
  std::vector<scenario_cursor<T>> cursors_;
  bool wants_derivatives_;
};

} // namespace netrel::detail::planning
