#include "inputs.hpp"
#include "reading.hpp"
#include "registry.hpp"
#include "unpack.hpp"

#include <netrel/io/network_tables.hpp>
#include <netrel/io/review.hpp>

#include <algorithm>

namespace netrel::cli {

flag_list network_flags() {
  return under(
      "Network",
      flag_list{
          {"FILE", "", "The network; - reads standard input"},
          {"--format", "NAME",
           "By default from the name or content: " + registered_names<format>()},
          {"--directed", "", "Links lead one way, unless they say otherwise"},
          {"--undirected", "", "Links work both ways, whatever the file says"},
          {"--merge-opposite", "", "A link that is listed from both ends is one two-way link"},
          {"--source-column", "NAME", "A table's column with each link's first end"},
          {"--target-column", "NAME", "A table's column with each link's second end"},
          {"--out-of-service", "WHAT",
           "Links so marked: warn and skip them (the default), skip or keep"},
          {"--strict", "", "Refuse a file that would get a warning"},
          {"--nodes", "FILE", "A table of nodes, with probabilities or other values"},
          {"--groups", "FILE", "Shared risks: rows of group,p,source,target"}} +
          sheet_flags() + registered_flags<format>());
}

io::read_settings read_settings_of(const arguments& args) {
  const std::string idle = args.choice("--out-of-service", {"warn", "skip", "keep"});
  return {.directed = args.has("--directed"),
          .undirected = args.has("--undirected"),
          .merge_opposite = args.has("--merge-opposite"),
          .strict = args.has("--strict"),
          .source_column = args.text("--source-column").value_or(""),
          .target_column = args.text("--target-column").value_or(""),
          .out_of_service = idle == "warn"   ? io::idle_links::warn
                            : idle == "skip" ? io::idle_links::skip
                                             : io::idle_links::keep};
}

io::network load_network(const arguments& args) {
  const std::string path = args.required("FILE");
  const std::initializer_list<std::optional<std::string>> files{path, args.text("--nodes"),
                                                                args.text("--groups")};
  if (std::count(files.begin(), files.end(), "-") > 1)
    throw input_error("only one file can come from standard input");
  for (const std::string table : {"--nodes", "--groups"})
    if (args.has(table + "-sheet") && !args.has(table))
      throw input_error((table + "-sheet needs ").append(table).append(" with the workbook"));
  io::network net = [&] {
    const io::text_file file = load_text(args, path, io::sheet_content::links);
    const format& chosen = choose_format(args, file);
    refuse_foreign_flags(args, chosen, "--format");
    return io::review(chosen.read(file, args), read_settings_of(args));
  }();
  if (const auto nodes = args.text("--nodes"))
    io::add_node_values(net, load_text(args, *nodes, io::sheet_content::nodes),
                        model_settings_of(args));
  if (const auto groups = args.text("--groups"))
    io::add_group_table(net, load_text(args, *groups, io::sheet_content::groups));
  note_reading(args, net);
  return net;
}

flag_list probability_flags() {
  return under(
      "Probabilities",
      flag_list{
          {"--link-p", "P", "Every link works with probability P, whatever the file says"},
          {"--node-p", "P", "Likewise every node; by default nodes are perfect"},
          {"--p-column", "NAME", "The links' column or attribute with the chance of working"},
          {"--q-column", "NAME", "The links' column or attribute with the chance of failing"},
          {"--node-p-column", "NAME", "The nodes' column or attribute with the chance of working"},
          {"--node-q-column", "NAME", "The nodes' column or attribute with the chance of failing"},
          {"--failure-rate-per-km", "R", "A link works with probability exp(-R * length)"},
          {"--repair-hours", "H",
           "Repairs take H hours: for that R, now a year's, or for a column of rates"},
          {"--length-column", "NAME", "The links' column or attribute with the length"},
          {"--length-unit", "UNIT", "km, m, mi or ft; by default from the heading, or km"}} +
          scalar_flags());
}

io::model_settings model_settings_of(const arguments& args) {
  const auto given = [&](std::string_view name) { return args.text(name).value_or(""); };
  return {given("--link-p"),
          given("--node-p"),
          given("--p-column"),
          given("--q-column"),
          given("--failure-rate-per-km"),
          given("--repair-hours"),
          given("--length-column"),
          given("--node-p-column"),
          given("--node-q-column"),
          args.has("--strict"),
          given("--length-unit")};
}

template <CommandScalar T>
io::model<T> load_model(const arguments& args, const io::network& net) {
  return io::make_model<T>(net, model_settings_of(args));
}

template io::model<long double> load_model(const arguments&, const io::network&);
template io::model<double> load_model(const arguments&, const io::network&);
template io::model<rational> load_model(const arguments&, const io::network&);

bool has_probabilities(const arguments& args, const io::network& net) {
  return args.has("--link-p") || args.has("--p-column") || args.has("--q-column") ||
         args.has("--failure-rate-per-km") || args.has("--repair-hours") ||
         io::has_probabilities(net.link_data);
}

json identify(const io::network& net, std::size_t node) {
  return json::object({{"node", net.id(node)}, {"label", net.label(node)}});
}

json identify(const io::network& net, const io::link& link) {
  return json::object({{"source", net.id(link.source)},
                       {"target", net.id(link.target)},
                       {"directed", link.directed}});
}

} // namespace netrel::cli
