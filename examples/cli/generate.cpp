#include "cli.hpp"
#include "watchdog.hpp"

#include <netrel/io/write.hpp>
#include <netrel/sampling/generators.hpp>

#include <algorithm>
#include <filesystem>
#include <tuple>
#include <utility>

namespace netrel::cli {
namespace {

flag_list shape_flags() {
  return {{"--nodes", "N", "Of a ring, a complete or a geometric network"},
          {"--links", "M", "Of a ring; those beyond N are chords"},
          {"--rows", "R", "Of a grid"},
          {"--columns", "C", "Of a grid; by default as many as rows"},
          {"--dimensions", "D", "Of a hypercube"},
          {"--radius", "R", "Nodes in the unit square are linked if they are this close"},
          {"--seed", "N", "Of a geometric network; by default 1"}};
}

flag_list generate_flags() {
  flag_list limited = limit_flags();
  std::erase_if(limited, [](const flag& each) { return !each.name.ends_with("-limit"); });
  limited = under("Limits", limited);
  return flag_list{{"KIND", "", "ring, grid, complete, hypercube or geometric"},
                   {"--link-p", "P", "Write this as each link's chance of working"},
                   {"-o,--output", "FILE",
                    "A .csv, .graphml or .dot; by default CSV on standard output"}} +
         under("Shape", shape_flags()) + limited;
}

generated_network generated_shape(const arguments& args) {
  const std::string kind =
      args.choice("KIND", {"ring", "grid", "complete", "hypercube", "geometric"});
  // The first flag is required.
  const auto accept = [&](std::initializer_list<std::string_view> names) {
    for (const flag& each : shape_flags())
      if (args.has(each.name) && std::ranges::find(names, each.name) == names.end())
        throw input_error(each.name + " does not apply to the kind " + kind);
    if (!args.has(*names.begin()))
      throw input_error("the kind " + kind + " needs " + std::string(*names.begin()));
    return args.count(*names.begin()).value_or(0);
  };
  if (kind == "ring") {
    const std::size_t nodes = accept({"--nodes", "--links"});
    return generate_ring(nodes, args.count("--links").value_or(nodes));
  }
  if (kind == "grid") {
    const std::size_t rows = accept({"--rows", "--columns"});
    return generate_grid(rows, args.count("--columns").value_or(rows));
  }
  if (kind == "complete")
    return generate_complete(accept({"--nodes"}));
  if (kind == "hypercube")
    return generate_hypercube(accept({"--dimensions"}));
  const std::size_t nodes = accept({"--nodes", "--radius", "--seed"});
  const auto radius = args.amount("--radius");
  if (!radius)
    throw input_error("the kind geometric needs --radius");
  return generate_geometric(nodes, *radius, args.count("--seed").value_or(default_seed));
}

/// Nodes are named from 1. Those with nothing to say of themselves come in the links' order, so
/// that a table needs no rows for them.
io::network named_network(const generated_network& shape) {
  io::network net;
  const auto node = [&](std::size_t v) { return net.add_node(std::to_string(v + 1)); };
  for (std::size_t v = 0; v < shape.positions.size(); ++v) {
    const std::size_t row = node(v);
    net.node_data["x"].set(row, readable(shape.positions[v][0], 9));
    net.node_data["y"].set(row, readable(shape.positions[v][1], 9));
  }
  for (const auto& [from, to] : shape.links) {
    const std::size_t source = node(from);
    net.add_link(source, node(to), false);
  }
  for (std::size_t v = 0; v < shape.node_count; ++v)
    node(v);
  return net;
}

void run_generate(const arguments& args, output& out) {
  const std::string path = args.text("--output").value_or("-");
  const auto ends_in = [&](const char* extension) {
    return std::filesystem::path(path).extension() == extension;
  };
  if (path != "-" && !ends_in(".csv") && !ends_in(".graphml") && !ends_in(".dot"))
    refuse_value("--output", path, "a name that ends in .csv, .graphml or .dot");
  const auto write = [&] {
    io::network net = named_network(generated_shape(args));
    if (const auto p = args.text("--link-p")) {
      (void)io::make_model<double>(io::network(), {.link_p = *p}); // refuses what is no probability
      net.link_data["p"].set_default(*p);
    }
    return std::tuple(net.node_count(), net.links().size(),
                      ends_in(".graphml") ? io::to_graphml(net)
                      : ends_in(".dot")   ? io::to_dot(net)
                                          : io::to_csv(net));
  };
  auto [nodes, links, text] = run_watched("the network", allowance(limits(args)), write);
  out.data = json::object({{"nodes", nodes}, {"links", links}});
  if (path != "-") {
    io::write_file(path, text);
    out.data["output"] = path;
    out.field("Nodes", std::to_string(nodes));
    out.field("Links", std::to_string(links));
  } else if (args.has("--json")) {
    out.data["text"] = text;
  } else {
    out.verbatim(std::move(text));
  }
}

const registration generate_verb(verb{
    .name = "generate",
    .summary = "Write a ring with chords, a grid, or a complete, hypercube or random network",
    .flags = generate_flags,
    .run = run_generate,
    .details = "Examples:\n"
               "  netrel generate ring --nodes 70 --links 105 --link-p 0.9 -o ring.csv\n"
               "  netrel generate geometric --nodes 200 --radius 0.15 --seed 4"});

} // namespace
} // namespace netrel::cli
