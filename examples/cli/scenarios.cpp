#include "scenarios.hpp"

#include <netrel/planning/reliability_over.hpp>

namespace netrel::cli {
namespace {

const registration scenarios_method(method{
    .name = "scenarios",
    .summary = "The weighted answer over --scenarios, which chooses it",
    .flags = [] { return listed_scenario_flags() + estimate_flags(); },
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      const std::vector<double> levels = load_percentiles(job.args);
      io::scenario_table<T> table = load_scenarios<T>(job.args, job.net);
      scenarios_result<T> found = reliability_over(job.net, job.asked, job.model, table.scenarios,
                                                   limits_for(job.args, table.names));
      result<T> weighted = found;
      output of_one_event;
      print_result(of_one_event, weighted);
      print_weighted<T>(extra, found, unreliability_name(), of_one_event);
      print_scenarios<T>(extra, std::move(found), std::move(table.names), levels,
                         unreliability_name());
      return weighted;
    },
    .prints_answer = true});

} // namespace
} // namespace netrel::cli
