#include "cli.hpp"

#include <netrel/enumerative.hpp>

#include <string>

namespace netrel::cli {
namespace {

/// These methods refuse a size that they cannot finish unless they are given a limit. So where the
/// user asks for the exact answer, the command's default time limit must not pass for one.
bool limit_is_default(const arguments& args) {
  return args.amount("--tolerance").value_or(0) == 0 &&
         args.amount("--relative-tolerance").value_or(0) == 0 &&
         args.amount("--precision").value_or(0) == 0 && !args.has("--time-limit");
}

enumeration_settings state_settings(const arguments& args) {
  return {args.count("--max-states"), limit_is_default(args)};
}

flag_list state_flags() {
  return {{"--max-states", "N", "Stop with bounds after N states"}};
}

flag_list set_flags() {
  return {{"--max-sets", "N", "Use only N minimal paths or cuts, and give bounds"}};
}

template <Scalar T>
result<T> with_state_count(const enumeration_result<T>& found, output& extra) {
  extra.data["states"] = found.states;
  extra.field("States", std::to_string(found.states));
  return found;
}

template <Scalar T>
result<T> with_set_counts(const set_sum_result<T>& found, set_kind kind, output& extra) {
  extra.data["sets"] = found.sets;
  extra.data["terms"] = found.terms;
  extra.field(kind == set_kind::paths ? "Minimal paths" : "Minimal cuts",
              std::to_string(found.sets));
  extra.field("Terms", std::to_string(found.terms));
  return found;
}

const registration enumeration_method(method{
    .name = "enumeration",
    .summary = "Sum over the states of the links and nodes",
    .flags = state_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_state_count(
          enumeration(job.net, job.asked, job.model, job.limits, state_settings(job.args)), extra);
    }});

const registration probable_states_method(method{
    .name = "probable-states",
    .summary = "Bounds from the most probable states (Li and Silvester)",
    .flags = state_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_state_count(
          probable_states(job.net, job.asked, job.model, job.limits, state_settings(job.args)),
          extra);
    }});

const registration disjoint_products_method(method{
    .name = "disjoint-products",
    .summary = "Minimal paths made disjoint (Abraham)",
    .flags = set_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_set_counts(disjoint_products(job.net, job.asked, job.model, job.limits,
                                               {.max_sets = job.args.count("--max-sets"),
                                                .refuse_large = limit_is_default(job.args)}),
                             set_kind::paths, extra);
    }});

const registration inclusion_exclusion_method(method{
    .name = "inclusion-exclusion",
    .summary = "Inclusion and exclusion over the minimal paths or cuts",
    .flags =
        [] {
          return set_flags() + flag_list{{"--over", "paths|cuts", "The sets to sum over"}};
        },
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      const bool cuts = job.args.choice("--over", {"paths", "cuts"}) == "cuts";
      const inclusion_exclusion_settings settings{.over = cuts ? set_kind::cuts : set_kind::paths,
                                                  .max_sets = job.args.count("--max-sets"),
                                                  .refuse_large = limit_is_default(job.args)};
      return with_set_counts(
          inclusion_exclusion(job.net, job.asked, job.model, job.limits, settings), settings.over,
          extra);
    }});

} // namespace
} // namespace netrel::cli
