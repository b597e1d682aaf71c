#pragma once

#include "cli.hpp"

#include <netrel/flow/amounts.hpp>

#include <cstddef>
#include <limits>
#include <string_view>

// What the verbs that deal in flow read besides probabilities.
namespace netrel::cli {

using element_amounts = links_and_nodes<io::link_map<double>, io::node_map<double>>;

inline constexpr double no_limit = std::numeric_limits<double>::infinity();

inline constexpr std::string_view solvers_missing =
    "this netrel was built without COIN-OR Clp and Cbc, and NLopt; install them (on Debian: "
    "coinor-libclp-dev coinor-libcbc-dev libnlopt-cxx-dev) and build it again";

[[nodiscard]] inline flag_list capacity_flags() {
  return under("Capacities",
               {{"--link-capacity", "C", "Every link has capacity C, whatever the file says"},
                {"--node-capacity", "C", "Likewise every node; by default nodes have no limit"},
                {"--capacity-column", "NAME", "The links' column or attribute with the capacity"}});
}

/// Null if the file has none.
[[nodiscard]] inline const io::column* capacity_column(const arguments& args,
                                                       const io::network& net) {
  const auto name = args.text("--capacity-column");
  return name ? &net.link_data.named(*name) : net.link_data.find(io::headings::capacity);
}

[[nodiscard]] inline bool has_capacities(const arguments& args, const io::network& net) {
  return args.has("--link-capacity") || args.has("--node-capacity") ||
         capacity_column(args, net) != nullptr ||
         net.node_data.find(io::headings::capacity) != nullptr;
}

inline void require_capacities(const arguments& args, const io::network& net) {
  if (!has_capacities(args, net))
    throw file_error(net.file(), 0,
                     "there is no capacity column; name one with --capacity-column, or give "
                     "--link-capacity");
}

/// What has no capacity has no limit, but a gap in the links' column is taken for a mistake.
[[nodiscard]] inline element_amounts load_capacities(const arguments& args,
                                                     const io::network& net) {
  const auto each_link = args.amount("--link-capacity");
  const auto each_node = args.amount("--node-capacity");
  const io::column* links = each_link ? nullptr : capacity_column(args, net);
  const io::column* nodes = each_node ? nullptr : net.node_data.find(io::headings::capacity);
  for (std::size_t row = 0; links != nullptr && row < net.links().size(); ++row)
    if (links->text(row).empty())
      throw net.link_data.fault(row, "this link has no capacity; write inf if it has no limit");
  return {io::link_map<double>(io::amounts(net.link_data, links, each_link.value_or(no_limit))),
          io::node_map<double>(io::amounts(net.node_data, nodes, each_node.value_or(no_limit)))};
}

} // namespace netrel::cli
