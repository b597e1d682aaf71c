#pragma once

#include "flow/jansen.hpp"

#include <netrel/invest.hpp>

#include <doctest/doctest.h>

namespace netrel::test {

using jansen_plan = investment_plan<io::network>;

/// Invests at Jansen's prices, and checks what holds of every plan.
inline jansen_plan spend(const test::jansen_network& j, investment_model chosen, double budget,
                         const investment_settings& settings = {}) {
  jansen_plan plan =
      invest(j.net, j.asked, j.model(), j.capacity,
             funds(budget).with_step_cost(400).with_capacity_cost(1), chosen, {}, settings);
  double cost = 0;
  const auto add_up = [&](const auto& purchases) {
    for (const auto& bought : purchases) {
      CHECK(bought.chance.p <= 1);
      CHECK(bought.cost ==
            doctest::Approx(4000 * bought.added_probability + bought.added_capacity));
      cost += bought.cost;
    }
  };
  add_up(plan.links);
  add_up(plan.nodes);
  CHECK(cost <= budget);
  CHECK(plan.cost == doctest::Approx(cost));
  return plan;
}

inline double flow_after(const jansen_plan& plan) {
  return plan.after.flow.value_or(flow_figures{}).lower_bound;
}

} // namespace netrel::test
