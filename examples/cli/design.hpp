#pragma once

#include "scenarios.hpp"

#include <netrel/io/candidates.hpp>
#include <netrel/planning/design.hpp>

#include <optional>
#include <utility>

// The flags that say what could be built, for `design` and `report`.
namespace netrel::cli {

[[nodiscard]] inline flag_list candidate_flags() {
  return under("New links",
               {{"--candidates", "FILE", "Links that could be built: rows of source,target,p,cost"},
                {"--within", "KM", "Or else every pair of nodes so close that has no link"},
                {"--cost-per-km", "C", "Price them by length; with --within by default 1"},
                {"--candidate-p", "P",
                 "Each works with probability P; by default from the file, or as the links do"},
                {"--budget", "B", "Find the plan with the least loss for at most B"},
                {"--target", "LOSS",
                 "Find the cheapest plan with at most this unreliability or unserved demand"}});
}

[[nodiscard]] inline bool has_candidates(const arguments& args) {
  return args.has("--candidates") || args.has("--within");
}

template <CommandScalar T>
[[nodiscard]] io::candidate_table<T> load_candidates(const arguments& args,
                                                     const io::network& net) {
  if (args.has("--candidates") == args.has("--within"))
    throw input_error("give either --candidates FILE or --within KM");
  const io::candidate_settings settings{args.text("--candidate-p").value_or(""),
                                        args.amount("--cost-per-km"), model_settings_of(args),
                                        args.has("--undirected")};
  const auto distance = args.amount("--within");
  io::candidate_table<T> table =
      distance ? io::candidates_within<T>(net, *distance, settings)
               : io::parse_candidates<T>(net, load_side_table(args, "--candidates"), settings);
  tell(args, table.warnings);
  return table;
}

/// Without the scenarios.
template <CommandScalar T>
[[nodiscard]] design_terms<T> load_terms(const arguments& args) {
  return {args.amount("--budget"), args.amount("--target")};
}

} // namespace netrel::cli
