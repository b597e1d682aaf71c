#pragma once

#include "cli.hpp"

#include <netrel/analysis/supply_question.hpp>
#include <netrel/io/supply.hpp>

#include <cstddef>
#include <string>
#include <vector>

// The flags that say who supplies and who needs how much, for every verb that asks about supply.
namespace netrel::cli {

[[nodiscard]] inline flag_list supply_question_flags() {
  return under("Supply",
               {{"--sources", "A,B", "The sources; by default the nodes whose supply is above 0"},
                {"--demand-column", "NAME",
                 "The nodes' column with the weights; by default demand, or else 1 a node"}});
}

/// Null if every node counts as 1.
[[nodiscard]] inline const io::column* load_demand_column(const arguments& args,
                                                          const io::network& net) {
  return io::demand_column(net, args.text("--demand-column").value_or(""));
}

/// It lists a demand of zero or more for every node.
template <CommandScalar T>
[[nodiscard]] supply_question<std::size_t, T> load_supply_question(const arguments& args,
                                                                   const io::network& net) {
  return {args.has("--sources") ? load_nodes(args, "--sources", net) : io::sources_of(net),
          io::demands_of<T>(net, load_demand_column(args, net))};
}

} // namespace netrel::cli
