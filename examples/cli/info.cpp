#include "cli.hpp"

#include <netrel/analysis/summary.hpp>

#include <algorithm>

namespace netrel::cli {
namespace {

void print_attributes(output& out, const char* key, const char* name, const io::table& data) {
  std::vector<std::string> names;
  std::string listed;
  for (const io::column& each : data.columns())
    if (!each.empty())
      listed += (listed.empty() ? "" : ", ") + names.emplace_back(each.name());
  out.data[key] = names;
  if (!names.empty())
    out.field(name, listed);
}

void run_info(const arguments& args, output& out) {
  const io::network net = load_network(args);
  const network_summary shape = summarize(net);
  const auto print = [&](const char* key, const char* name, std::size_t count, bool always) {
    out.data[key] = count;
    if (always || count > 0)
      out.field(name, std::to_string(count));
  };
  const auto one_way = std::count_if(net.links().begin(), net.links().end(),
                                     [](const io::link& each) { return each.directed; });
  print("nodes", "Nodes", shape.nodes, true);
  print("links", "Links", shape.links, true);
  print("directed_links", "Directed links", static_cast<std::size_t>(one_way), false);
  print("parallel_links", "Parallel links", shape.parallel_links, false);
  print("self_loops", "Self-loops", shape.self_loops, false);
  print("groups", "Shared risks", net.groups.size(), false);
  print("components", "Components", shape.components, true);
  print("bridges", "Bridges", shape.bridges, true);
  print("cut_nodes", "Cut nodes", shape.cut_nodes, true);
  out.data["width"] = shape.width;
  out.field("Estimated width", shape.width ? std::to_string(*shape.width) : "too wide to tell");
  print_attributes(out, "node_attributes", "Node attributes", net.node_data);
  print_attributes(out, "link_attributes", "Link attributes", net.link_data);
}

const registration info_verb(verb{
    .name = "info",
    .summary = "Size, components, bridges and estimated width",
    .flags = network_flags,
    .run = run_info,
    .details = "The loss of a bridge or a cut node splits a component; directions are ignored.\n"
               "Exact answers take seconds up to a width of about 12."});

} // namespace
} // namespace netrel::cli
