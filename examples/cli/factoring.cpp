#include "cli.hpp"

#include <netrel/factoring.hpp>

#include <string>

namespace netrel::cli {
namespace {

flag_list factoring_flags() {
  return {{"--link-threshold", "P|adaptive",
           "Only bound the branch in which a link better than P fails"}};
}

factoring_settings factoring_settings_of(const arguments& args) {
  if (args.text("--link-threshold") == "adaptive")
    return {.adaptive_threshold = true};
  return {.threshold = args.number("--link-threshold")};
}

template <Scalar T>
result<T> with_factoring_counts(const factoring_result<T>& found, output& extra) {
  const reduction_counts& counts = found.reductions;
  extra.data["factorings"] = found.factorings;
  extra.data["subproblems"] = found.subproblems;
  extra.data["reductions"] = json::object({{"irrelevant", counts.irrelevant},
                                           {"blocks", counts.blocks},
                                           {"parallel", counts.parallel},
                                           {"series", counts.series},
                                           {"degree_two", counts.degree_two},
                                           {"polygon", counts.polygon},
                                           {"forced", counts.forced},
                                           {"perfect", counts.perfect},
                                           {"antiparallel", counts.antiparallel},
                                           {"opposite_arcs", counts.opposite_arcs}});
  extra.field("Factorings", std::to_string(found.factorings));
  extra.field("Reductions", std::to_string(counts.total()));
  return found;
}

const registration factoring_method(method{
    .name = "factoring",
    .summary = "Contract and delete one link at a time, with reductions",
    .flags = factoring_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_factoring_counts(
          factoring(job.net, job.asked, job.model, job.limits, factoring_settings_of(job.args)),
          extra);
    }});

const registration reduce_partition_method(method{
    .name = "reduce-partition",
    .summary = "Split along a most probable path, with reductions",
    .flags = factoring_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_factoring_counts(reduce_partition(job.net, job.asked, job.model, job.limits,
                                                    factoring_settings_of(job.args)),
                                   extra);
    }});

} // namespace
} // namespace netrel::cli
