#include "cli.hpp"

#include <netrel/io/write.hpp>

#include <string>
#include <utility>

namespace netrel::cli {
namespace {

/// Whichever of p and q is the smaller keeps the digits of both.
void store_chances(io::table& data, const std::vector<probability<long double>>& chances) {
  io::erase_probabilities(data);
  for (std::size_t row = 0; row < chances.size(); ++row) {
    const auto& [p, q] = chances[row];
    std::string digits;
    number(std::min(p, q)).write(digits);
    data[p < q ? "p" : "q"].set(row, digits);
  }
}

void store_chance(io::table& data, const std::string& p) {
  io::erase_probabilities(data);
  data["p"].set_default(p);
}

/// Puts the probabilities that flags give into the network, so that the new file needs no flags.
void store_probabilities(const arguments& args, io::network& net) {
  io::model_settings settings = model_settings_of(args);
  const bool repaired = args.has("--repair-hours") && !args.has("--failure-rate-per-km");
  const bool derived = args.has("--p-column") || args.has("--q-column") ||
                       args.has("--failure-rate-per-km") || args.has("--length-column") ||
                       args.has("--length-unit") || repaired;
  if (!derived && !args.has("--link-p"))
    settings.link_p = "1"; // the file's own are copied as they are, or there are none
  const io::model<long double> model = io::make_model<long double>(net, settings);
  if (args.has("--link-p"))
    store_chance(net.link_data, settings.link_p);
  else if (derived)
    store_chances(net.link_data, model.links.values());
  if (args.has("--node-p"))
    store_chance(net.node_data, settings.node_p);
  else if (args.has("--node-p-column") || args.has("--node-q-column") || repaired)
    store_chances(net.node_data, model.nodes.values());
}

std::string converted_format(const arguments& args, const std::string& path) {
  if (args.has("--output-format") || path == "-" || path.starts_with("/dev/"))
    return args.choice("--output-format", {"csv", "graphml", "dot"});
  if (!path.ends_with(".gz"))
    for (const auto& [name, extensions] :
         {std::pair("csv", ".csv"), std::pair("graphml", ".graphml"), std::pair("dot", ".dot|.gv")})
      if (io::has_extension(path, extensions))
        return name;
  throw input_error("name the output .csv, .graphml or .dot, or give --output-format");
}

void run_convert(const arguments& args, output& out) {
  const std::string path = args.text("--output").value_or("-");
  const std::string kind = converted_format(args, path);
  io::network net = load_network(args);
  store_probabilities(args, net);
  std::string text = (kind == "csv"   ? io::to_csv
                      : kind == "dot" ? io::to_dot
                                      : io::to_graphml)(net);
  out.data =
      json::object({{"format", kind}, {"nodes", net.node_count()}, {"links", net.links().size()}});
  if (path == "-" || (path == "/dev/stdout" && !args.has("--json"))) {
    if (args.has("--json"))
      out.data["text"] = text;
    out.verbatim(std::move(text));
    return;
  }
  io::write_file(path, text);
  out.data["output"] = path;
  out.line("Wrote " + std::to_string(net.node_count()) + " nodes and " +
           std::to_string(net.links().size()) + " links to " + path);
  if (net.terminals)
    out.line("Its question is now asked with --from " + net.id(net.terminals->first) + " --to " +
             net.id(net.terminals->second));
}

flag_list convert_flags() {
  flag_list flags = flag_list{{"-o,--output", "FILE", "By default standard output"},
                              {"--output-format", "NAME",
                               "csv, graphml or dot; by default from the name, or csv"}} +
                    network_flags() + probability_flags();
  std::erase_if(
      flags, [](const flag& each) { return each.name == "--groups" || each.name == "--scalar"; });
  return flags;
}

const registration convert_verb(verb{
    .name = "convert",
    .summary = "Write the network as CSV, GraphML or DOT",
    .flags = convert_flags,
    .run = run_convert,
    .details = "Values from --nodes and the probability flags are written into the new file.\n"
               "Example:\n  netrel convert backbone.gml --link-p 0.999 -o backbone.csv"});

} // namespace
} // namespace netrel::cli
