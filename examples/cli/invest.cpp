#include "capacities.hpp"
#include "cli.hpp"
#include "investment.hpp"
#include "jain_gopal.hpp"

#include <netrel/io/format_interval.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace netrel::cli {
namespace {

constexpr double invest_seconds = 30;

json performance_json(const network_performance& figures) {
  const result<double>& chance = figures.reliability;
  json told = json::object({{"reliability", chance.reliability},
                            {"unreliability", chance.unreliability},
                            {"exact", chance.exact},
                            {"unreliability_lower", chance.unreliability_lower},
                            {"unreliability_upper", chance.unreliability_upper}});
  told["estimate"] = chance.estimate ? estimate_json(*chance.estimate) : json();
  told["max_flow"] = figures.flow ? json(figures.flow->max_flow) : json();
  told["lower_bound"] = figures.flow ? json(figures.flow->lower_bound) : json();
  told["upper_bound"] = figures.flow ? json(figures.flow->upper_bound) : json();
  return told;
}

/// Calls `visit(purchase, name)` for the links and then the nodes.
void for_each_purchase(const io::network& net, const network_plan& plan, auto visit) {
  for (const auto& bought : plan.links)
    visit(bought, "link " + net.label(bought.element));
  for (const auto& bought : plan.nodes)
    visit(bought, "node " + net.label(bought.element));
}

json plan_json(const io::network& net, const network_plan& plan) {
  json told = json::object({{"status", to_string(plan.status)},
                            {"optimal", plan.status == solver_status::optimal},
                            {"stopped", to_string(plan.stopped)},
                            {"cost", plan.cost}});
  if (plan.budget_needed)
    told["budget_needed"] = plan.budget_needed;
  told.merge(performance_json(plan.after));
  const auto list = [&](const auto& purchases) {
    json all = json::array();
    for (const auto& bought : purchases) {
      json& entry = all.push_back(identify(net, bought.element));
      if constexpr (requires { bought.element.index; })
        entry["link"] = bought.element.index;
      entry.merge(json::object({{"added_probability", bought.added_probability},
                                {"probability", bought.chance.p},
                                {"added_capacity", bought.added_capacity},
                                {"capacity", bought.capacity},
                                {"cost", bought.cost}}));
    }
    return all;
  };
  told["links"] = list(plan.links);
  told["nodes"] = list(plan.nodes);
  return told;
}

std::string verdict_on(const network_plan& plan) {
  switch (plan.status) {
  case solver_status::optimal:
    return "optimal, and proved so";
  case solver_status::feasible:
    return "feasible; not proved optimal";
  case solver_status::timed_out:
    return "timed-out: the best found before the search was stopped";
  case solver_status::infeasible:
    return plan.budget_needed
               ? "infeasible: the cheapest perfect path costs " + readable(*plan.budget_needed, 12)
               : "infeasible: no plan was found that meets the conditions";
  case solver_status::unbounded:
    return "unbounded: some path has no limit on its capacity, or none on what is free";
  }
  return {};
}

std::vector<std::string> performance_column(const std::string& title,
                                            const network_performance& figures) {
  const result<double>& chance = figures.reliability;
  const auto range = [&](double lower, double upper) {
    return chance.exact
               ? readable(lower, 9)
               : readable(lower, 9, rounding::down) + " to " + readable(upper, 9, rounding::up);
  };
  std::vector<std::string> column{title, range(chance.lower, chance.upper),
                                  range(chance.unreliability_lower, chance.unreliability_upper)};
  if (figures.flow)
    for (const double flow :
         {figures.flow->lower_bound, figures.flow->upper_bound, figures.flow->max_flow})
      column.push_back(readable(flow, 9));
  return column;
}

void print_plan(const io::network& net, const network_plan& plan, output& out) {
  out.data.merge(plan_json(net, plan));
  out.field("Status", verdict_on(plan));
  out.field("Cost", readable(plan.cost, 12));
  std::vector<std::vector<std::string>> rows{
      {"Buy for", "Probability added", "Probability", "Capacity added", "Capacity", "Cost"}};
  for_each_purchase(net, plan, [&](const auto& bought, const std::string& name) {
    rows.push_back({name, readable(bought.added_probability), readable(bought.chance.p, 9),
                    readable(bought.added_capacity),
                    bought.capacity == no_limit ? "-" : readable(bought.capacity),
                    readable(bought.cost)});
  });
  if (rows.size() > 1) {
    out.line();
    out.table(rows);
  }
  const std::vector<std::string> names{"Figure",
                                       "Reliability",
                                       "Unreliability",
                                       "Expected flow, at least",
                                       "Expected flow, at most",
                                       "Maximum flow"};
  const auto before = performance_column("Before", plan.before);
  const auto after = performance_column("After", plan.after);
  rows.clear();
  for (std::size_t row = 0; row < std::min(before.size(), after.size()); ++row)
    rows.push_back({names[row], before[row], after[row]});
  if (plan.before.reliability.estimate || plan.after.reliability.estimate) {
    const auto guess = [](const result<double>& chance) {
      return chance.estimate ? io::format_best_guess(chance) : "-";
    };
    rows.insert(rows.begin() + 2,
                {"  estimated", guess(plan.before.reliability), guess(plan.after.reliability)});
  }
  out.line();
  out.table(rows);
}

void print_frontier(const io::network& net, const std::vector<network_plan>& plans, output& out) {
  json points = json::array();
  std::vector<std::vector<std::string>> rows{
      {"Reliability", "Expected flow, at least", "Cost", "Status", "Buy"}};
  for (const network_plan& plan : plans) {
    points.push_back(plan_json(net, plan));
    std::string buys;
    for_each_purchase(net, plan, [&](const auto& bought, const std::string& name) {
      buys += (buys.empty() ? "" : "; ") + name;
      if (bought.added_probability > 0)
        buys += " p +" + readable(bought.added_probability, 3);
      if (bought.added_capacity > 0)
        buys += " capacity +" + readable(bought.added_capacity, 4);
    });
    const result<double>& chance = plan.after.reliability;
    rows.push_back({chance.exact ? readable(chance.reliability, 9) : io::format_best_guess(chance),
                    plan.after.flow ? readable(plan.after.flow->lower_bound) : "-",
                    readable(plan.cost), std::string(to_string(plan.status)), buys});
  }
  out.data["frontier"] = points;
  out.line();
  out.table(rows);
}

investment_model model_named(const std::string& name) {
  using kind = investment_model;
  for (const kind each : {kind::capacity, kind::survivability, kind::jain_gopal, kind::perfect_path,
                          kind::relmax, kind::flomax})
    if (name == to_string(each))
      return each;
  return kind::reliability;
}

void run_invest(const arguments& args, output& out) {
  const std::string name =
      args.choice("--model", {"reliability", "capacity", "survivability", "jain-gopal",
                              "perfect-path", "relmax", "flomax", "frontier"});
  if (args.choice("--scalar", {"double", "long-double", "rational"}) != "double")
    throw input_error("the solvers work in double, so invest takes no other --scalar");
  const io::network net = load_network(args);
  const node_question asked = load_question(args, net);
  const investment_inputs given = load_investment(args, net, name);
  out.data["model"] = name;
  out.data["budget"] = args.amount("--budget");
  out.field("Question", describe(asked, net));
  out.field("Model", name);
  if (args.has("--budget"))
    out.field("Budget", readable(given.prices.budget, 12));

  const netrel::options options = limits(args, invest_seconds);
  if (name == "frontier") {
    const auto plans = frontier_of(net, asked, given, options);
    out.data["before"] = performance_json(plans.front().before);
    print_frontier(net, plans, out);
  } else {
    const network_plan plan = plan_of(net, asked, given, model_named(name), options);
    out.data["before"] = performance_json(plan.before);
    print_plan(net, plan, out);
  }
}

flag_list invest_flags() {
  const flag_list model{{"--model", "NAME",
                         "What to buy, and to what end:\n"
                         "  reliability: probability, for the greatest reliability (default)\n"
                         "  capacity: capacity, for the most flow\n"
                         "  survivability: probability, for the most flow\n"
                         "  flomax: both, for the most flow\n"
                         "  jain-gopal: probability, in order of that index\n"
                         "  relmax: jain-gopal with part of the budget, capacity with the rest\n"
                         "  perfect-path: the cheapest path to make perfect\n"
                         "  frontier: both, from the most flow to the greatest reliability"},
                        {"--survivability-budget", "B", "Relmax's part for probability"},
                        {"--min-reliability", "R", "A condition for survivability and flomax"}};
  return network_flags() + probability_flags() + capacity_flags() + question_flags() +
         under("Investment", model) + investment_flags() + jain_gopal_flags() +
         limit_flags(invest_seconds) + estimate_flags();
}

const registration invest_verb(verb{
    .name = "invest",
    .summary = "Where to spend a budget on reliability and capacity",
    .flags = invest_flags,
    .run = run_invest,
    .details =
        "Flow is the lower bound on the expected flow that `netrel flow` prints. The columns\n"
        "step_cost and capacity_cost, of links or nodes, override the flags.\n\nExamples:\n"
        "  netrel invest links.csv --from s --to t --budget 1200 --step-cost 400\n"
        "  netrel invest links.csv --from s --to t --model frontier --budget 2000 \\\n"
        "    --step-cost 400 --capacity-cost 1"});

} // namespace
} // namespace netrel::cli
