// The partition methods of `reliability`.
#include "partition.hpp"

#include <netrel/partition/methods.hpp>
#include <netrel/partition/quick_bound.hpp>

#include <bit>
#include <string>
#include <string_view>
#include <vector>

namespace netrel::cli {
namespace {

void print_convergence(output& out, const std::vector<partition_step>& steps) {
  json& points = out.data["trace"] = json::array();
  std::vector<std::vector<std::string>> rows{{"Events", "Unreliability at least", "at most"}};
  for (const partition_step& step : steps) {
    const std::uint64_t events = step.success_events + step.failure_events;
    points.push_back(json::object({{"events", events},
                                   {"unreliability_lower", step.unreliability_lower},
                                   {"unreliability_upper", step.unreliability_upper}}));
    rows.push_back({std::to_string(events), readable(step.unreliability_lower, 6, rounding::down),
                    readable(step.unreliability_upper, 6, rounding::up)});
  }
  out.line();
  out.table(rows);
}

template <Scalar T>
partition_result<T> call_partition(std::string_view name, const task<T>& job,
                                   const partition_settings& settings) {
  if (name == "ela")
    return ela(job.net, job.asked, job.model, job.limits, settings);
  if (name == "ela2")
    return ela2(job.net, job.asked, job.model, job.limits, settings);
  if (name == "ela-dual")
    return ela_dual(job.net, job.asked, job.model, job.limits, settings);
  if (name == "cutpath")
    return cutpath(job.net, job.asked, job.model, job.limits, settings);
  if (name == "dotson-cuts")
    return dotson_cuts(job.net, job.asked, job.model, job.limits, settings);
  return dotson(job.net, job.asked, job.model, job.limits, settings);
}

std::string partition_method_of(const arguments& args) {
  return args.choice("--method", {"dotson", "dotson-cuts", "ela", "ela2", "ela-dual", "cutpath"});
}

method partition_method(std::string_view name, std::string_view summary) noexcept {
  return {name, summary, partition_flags,
          []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
            const auto found = run_partition(job, partition_settings_of(job.args), extra);
            return static_cast<const result<T>&>(found);
          }};
}

const registration ela_method(partition_method("ela", "Equivalent links: splits along paths"));
const registration ela2_method(partition_method("ela2", "Equivalent links: splits along cuts"));
const registration ela_dual_method(partition_method("ela-dual", "ela and ela2 in turns"));
const registration cutpath_method(partition_method("cutpath", "Splits along a path or a cut"));
const registration dotson_method(partition_method("dotson", "As ela, with nodes as elements"));
const registration dotson_cuts_method(partition_method("dotson-cuts",
                                                       "Its dual: splits along minimal cuts"));
const registration quick_bound_method(method{
    .name = "quick-bound",
    .summary = "Loose bounds at once, from disjoint paths and cuts",
    .solve = []<Scalar T>(const task<T>& job, output& /*extra*/) -> result<T> {
      return quick_bound(job.net, job.asked, job.model, job.limits);
    }});

} // namespace

flag_list partition_flags() {
  return {{"--order", "NAME", "The next event to split: auto, fifo, most-probable or depth-first"},
          {"--path-search", "NAME", "two-way (default) or one-way"},
          {"--loop-control", "NAME", "In that search: anti-return (default) or anti-pingpong"},
          {"--cut-choice", "NAME", "Of the cuts at source and sink: smaller (default) or first"},
          {"--min-events", "N", "Decide N events before a tolerance or --coverage may stop it"},
          {"--max-events", "N", "Stop after N events"},
          {"--coverage", "SHARE", "Stop once this share of the elementary events is decided"},
          {"--trace", "", "List the bounds after 1, 2, 4, 8, ... events"}};
}

partition_settings partition_settings_of(const arguments& args) {
  partition_settings settings{.min_events = args.count("--min-events").value_or(0),
                              .max_events = args.count("--max-events"),
                              .coverage = args.amount("--coverage")};
  const std::string order =
      args.choice("--order", {"auto", "fifo", "most-probable", "depth-first"});
  if (order == "fifo")
    settings.order = queue_order::fifo;
  else if (order == "most-probable")
    settings.order = queue_order::most_probable;
  else if (order == "depth-first")
    settings.order = queue_order::depth_first;
  if (args.choice("--path-search", {"two-way", "one-way"}) == "one-way")
    settings.paths = path_search::one_way;
  if (args.choice("--loop-control", {"anti-return", "anti-pingpong"}) == "anti-pingpong")
    settings.loops = loop_control::anti_pingpong;
  if (args.choice("--cut-choice", {"smaller", "first"}) == "first")
    settings.cuts = cut_choice::first;
  return settings;
}

void print_event_counts(output& out, std::uint64_t successes, std::uint64_t failures,
                        std::uint64_t undecided) {
  out.data["success_events"] = successes;
  out.data["failure_events"] = failures;
  out.data["undecided_events"] = undecided;
  out.field("Events", std::to_string(successes) + " success, " + std::to_string(failures) +
                          " failure, " + std::to_string(undecided) + " undecided");
}

template <CommandScalar T>
partition_result<T> run_partition(const task<T>& job, partition_settings settings, output& extra) {
  std::vector<partition_step> steps;
  if (job.args.has("--trace"))
    settings.on_event = [&](const partition_step& step) {
      if (std::has_single_bit(step.success_events + step.failure_events))
        steps.push_back(step);
    };
  partition_result<T> found = call_partition(partition_method_of(job.args), job, settings);
  print_event_counts(extra, found.success_events, found.failure_events, found.undecided_events);
  extra.data["coverage"] = found.coverage;
  if (job.args.has("--trace"))
    print_convergence(extra, steps);
  return found;
}

template partition_result<long double> run_partition(const task<long double>&, partition_settings,
                                                     output&);
#ifndef NETREL_CLI_ONE_SCALAR
template partition_result<double> run_partition(const task<double>&, partition_settings, output&);
template partition_result<rational> run_partition(const task<rational>&, partition_settings,
                                                  output&);
#endif

} // namespace netrel::cli
