#pragma once

#include "design.hpp"

#include <netrel/planning/reliability_over.hpp>
#include <netrel/planning/supply_over.hpp>
#include <netrel/report/planning_sections.hpp>
#include <netrel/report/settings.hpp>

#include <optional>
#include <string>
#include <vector>

// The parts of a report on scenarios and on new links.
namespace netrel::cli {

template <LossFor<io::network, long double> Q>
[[nodiscard]] scenario_summary<long double>
summary_over(const io::network& net, const Q& asked, const io::model<long double>& model,
             const scenario_set<long double>& scenarios, const options& allowed) {
  if constexpr (QuestionFor<Q, io::network>)
    return reliability_over(net, asked, model, scenarios, allowed);
  else
    return supply_over(net, asked, model, scenarios, allowed);
}

/// `net` must outlive the panels.
template <LossFor<io::network, long double> Q>
void add_planning_panels(report::settings& settings, const arguments& args, const io::network& net,
                         const Q& asked) {
  using T = long double;
  for (const std::string flag : {"--target", "--cost-per-km", "--candidate-p"})
    if (args.has(flag) && !has_candidates(args))
      throw input_error(flag + " needs --candidates or --within");
  if (has_candidates(args) && !args.has("--budget") && !args.has("--target"))
    throw input_error("new links in a report need --budget or --target");
  if (!args.has("--scenarios") && !has_candidates(args))
    return;
  const loss_name& name =
      QuestionFor<Q, io::network> ? unreliability_name() : unserved_demand_name();
  const io::model<T> model = load_model<T>(args, net);
  const auto offered =
      has_candidates(args) ? load_candidates<T>(args, net) : io::candidate_table<T>();
  design_terms<T> terms = load_terms<T>(args);
  if (args.has("--scenarios")) {
    io::scenario_table<T> table = load_scenarios<T>(args, net, offered.links);
    terms.scenarios = table.scenarios;
    table.scenarios = table.scenarios.without_links_from(net.links().size());
    settings.panels.push_back(
        {"The table of scenarios", 1,
         [&net, &name, asked, model, table](report::content& page, const options& allowed) {
           report::add_scenarios(page, summary_over(net, asked, model, table.scenarios, allowed),
                                 table.scenarios, table.names, name.title);
         }});
  }
  if (has_candidates(args)) {
    const std::string title =
        terms.scenarios && terms.scenarios->total_rate() ? name.yearly_title : name.title;
    settings.panels.push_back(
        {"The plan", 2,
         [&net, asked, model, offered, terms, title](report::content& page,
                                                     const options& allowed) {
           report::add_plan(page, design(net, asked, model, offered.candidates, terms, allowed),
                            offered.candidates, terms, title);
         }});
  }
  settings.warnings.clear(); // these files may have added to them
  for (const io::warning& each : warnings_told())
    settings.warnings.push_back(each.text());
}

} // namespace netrel::cli
