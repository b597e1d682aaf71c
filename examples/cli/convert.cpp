#include "cli.hpp"

#include <netrel/io/write.hpp>

#include <string>
#include <utility>

namespace netrel::cli {
namespace {

io::column& replace_probabilities(io::table& data, const char* name) {
  for (const std::string_view names :
       {io::headings::p, io::headings::q, io::headings::mtbf, io::headings::mttr})
    data.erase(names);
  return data[name];
}

/// Puts the probabilities that flags give into the network, so that the new file needs no flags.
void store_probabilities(const arguments& args, io::network& net) {
  io::model_settings settings = model_settings_of(args);
  const bool derived =
      args.has("--p-column") || args.has("--q-column") || args.has("--failure-rate-per-km");
  if (!derived && !args.has("--link-p"))
    settings.link_p = "1"; // the file's own are copied as they are, or there are none
  const io::model<long double> model = io::make_model<long double>(net, settings);
  if (args.has("--link-p"))
    replace_probabilities(net.link_data, "p").set_default(settings.link_p);
  if (args.has("--node-p"))
    replace_probabilities(net.node_data, "p").set_default(settings.node_p);
  if (!derived)
    return;
  replace_probabilities(net.link_data, "p");
  for (const io::link& each : net.links()) { // whichever is the smaller keeps the digits of both
    const auto& [p, q] = get(model.links, each);
    std::string digits;
    number(std::min(p, q)).write(digits);
    net.link_data[p < q ? "p" : "q"].set(each.index, digits);
  }
}

std::string converted_format(const arguments& args, const std::string& path) {
  if (args.has("--output-format") || path == "-")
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
  if (path == "-") {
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
