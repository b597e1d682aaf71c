#include "cli.hpp"

#include <netrel/analysis/summary.hpp>
#include <netrel/io/understanding.hpp>

#include <algorithm>

namespace netrel::cli {
namespace {

std::vector<std::string> attribute_names(const io::table& data) {
  std::vector<std::string> names;
  for (const io::column& each : data.columns())
    if (!each.empty())
      names.push_back(each.name());
  return names;
}

void print_columns(output& out, const std::vector<io::column_role>& roles) {
  json columns = json::array();
  json unused = json::array();
  std::vector<std::vector<std::string>> rows{{"Of", "Column", "Read as"}};
  for (const auto& [element, name, role] : roles) {
    const json named = json::object({{"element", element}, {"name", name}});
    columns.push_back(named)["role"] = role.empty() ? json() : json(role);
    if (role.empty())
      unused.push_back(named);
    rows.push_back({element + 's', name, role.empty() ? "(unused)" : role});
  }
  out.data["columns"] = std::move(columns);
  out.data["unused_columns"] = std::move(unused);
  if (roles.empty())
    return;
  out.line();
  out.table(rows);
}

flag_list info_flags() {
  flag_list flags = network_flags() + probability_flags();
  std::erase_if(flags, [](const flag& each) { return each.name == "--scalar"; });
  return flags;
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
  out.data["node_attributes"] = attribute_names(net.node_data);
  out.data["link_attributes"] = attribute_names(net.link_data);
  print_columns(out, io::column_roles(net, model_settings_of(args)));
}

const registration info_verb(verb{
    .name = "info",
    .summary = "Size, components, bridges, estimated width, and how each column is read",
    .flags = info_flags,
    .run = run_info,
    .details = "The loss of a bridge or a cut node splits a component; directions are ignored.\n"
               "Exact answers take seconds up to a width of about 12."});

} // namespace
} // namespace netrel::cli
