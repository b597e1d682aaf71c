#include "investment.hpp"
#include "jain_gopal.hpp"

#ifdef NETREL_HAS_INVEST
#include <netrel/invest.hpp>
#endif

#include <limits>
#include <string>

namespace netrel::cli {
namespace {

/// A cell of the column overrides the flag. What has neither is not for sale.
element_amounts load_prices(const arguments& args, const io::network& net, const std::string& kind,
                            bool needed) {
  const std::string flag = "--" + kind + "-cost";
  const io::column* links = net.link_data.find(kind + "cost");
  const io::column* nodes = net.node_data.find(kind + "cost");
  if (needed && !args.has(flag) && links == nullptr && nodes == nullptr)
    throw input_error("this model needs " + flag + ", or a " + kind + "_cost column");
  const double otherwise = args.amount(flag).value_or(no_limit);
  return {io::link_map<double>(io::amounts(net.link_data, links, otherwise)),
          io::node_map<double>(io::amounts(net.node_data, nodes, otherwise))};
}

investment_settings investment_settings_of(const arguments& args) {
  investment_settings settings{.probability_step = args.amount("--probability-step"),
                               .capacity_step = args.amount("--capacity-step"),
                               .max_capacity = args.amount("--max-capacity"),
                               .survivability_budget = args.amount("--survivability-budget"),
                               .min_reliability = args.amount("--min-reliability"),
                               .index = jain_gopal_settings_of(args)};
  settings.points = args.count("--points").value_or(settings.points);
  settings.starts = args.count("--starts").value_or(settings.starts);
  settings.max_nodes = args.count("--max-nodes").value_or(settings.max_nodes);
  settings.seed = args.count("--seed").value_or(settings.seed);
  return settings;
}

} // namespace

flag_list investment_flags() {
  return under(
      "Investment",
      {{"--budget", "B", "The most to spend"},
       {"--step-cost", "C", "The cost of adding 0.1 to the probability of a link or node"},
       {"--capacity-cost", "C", "The cost of adding one unit of capacity"},
       {"--probability-step", "S", "Probability is sold in steps of S, such as 0.1"},
       {"--capacity-step", "S", "Capacity is sold in lots of S"},
       {"--max-capacity", "C", "Raise no capacity beyond C"},
       {"--points", "N", "The most points on a frontier; by default 20"},
       {"--starts", "N", "Local searches in each round; by default 8"},
       {"--max-nodes", "N", "The work allowed for proving a plan in steps; by default 50000"},
       {"--seed", "N", "The seed of the starting points; by default 1"}});
}

investment_inputs load_investment(const arguments& args, const io::network& net,
                                  std::string_view model) {
  const bool buys_capacity =
      model == "capacity" || model == "relmax" || model == "flomax" || model == "frontier";
  if (buys_capacity || model == "survivability")
    require_capacities(args, net);
  if (model != "perfect-path")
    static_cast<void>(args.required("--budget"));
  const double budget = args.amount("--budget").value_or(std::numeric_limits<double>::max() / 2);
  return {io::make_model<double>(net, model_settings_of(args)), load_capacities(args, net),
          funds(budget, load_prices(args, net, "step", model != "capacity"),
                load_prices(args, net, "capacity", buys_capacity)),
          investment_settings_of(args)};
}

#ifdef NETREL_HAS_INVEST

network_plan plan_of(const io::network& net, const node_question& asked,
                     const investment_inputs& given, investment_model chosen,
                     const netrel::options& options) {
  return invest(net, asked, given.model, given.capacity, given.prices, chosen, options,
                given.settings);
}

std::vector<network_plan> frontier_of(const io::network& net, const node_question& asked,
                                      const investment_inputs& given,
                                      const netrel::options& options) {
  return efficient_frontier(net, asked, given.model, given.capacity, given.prices, options,
                            given.settings);
}

report::panel frontier_panel_of(const io::network& net, const node_question& asked,
                                const investment_inputs& given) {
  return report::frontier_panel(net, asked, given.model, given.capacity, given.prices,
                                given.settings);
}

#else

network_plan plan_of(const io::network& /*net*/, const node_question& /*asked*/,
                     const investment_inputs& /*given*/, investment_model /*chosen*/,
                     const netrel::options& /*options*/) {
  throw error("investment needs solvers, and " + std::string(solvers_missing));
}

std::vector<network_plan> frontier_of(const io::network& /*net*/, const node_question& /*asked*/,
                                      const investment_inputs& /*given*/,
                                      const netrel::options& /*options*/) {
  throw error("the efficient frontier needs solvers, and " + std::string(solvers_missing));
}

report::panel frontier_panel_of(const io::network& /*net*/, const node_question& /*asked*/,
                                const investment_inputs& /*given*/) {
  throw error("the efficient frontier needs solvers, and " + std::string(solvers_missing));
}

#endif

} // namespace netrel::cli
