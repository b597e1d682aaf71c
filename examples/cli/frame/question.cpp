#include "inputs.hpp"
#include "reading.hpp"

#include <netrel/io/question_in_words.hpp>
#include <netrel/io/understanding.hpp>

#include <algorithm>
#include <array>

namespace netrel::cli {
namespace {

std::ptrdiff_t questions_asked(const arguments& args) {
  const std::array asked{args.has("--from") || args.has("--to") || args.has("--from-any") ||
                             args.has("--to-any"),
                         args.has("--terminals"), args.has("--all-terminals")};
  return std::count(asked.begin(), asked.end(), true);
}

node_question directed_question(const arguments& args, const io::network& net) {
  if (args.has("--from") == args.has("--from-any") || args.has("--to") == args.has("--to-any"))
    throw input_error("give one of --from and --from-any, and one of --to and --to-any");
  const auto sources = load_nodes(args, args.has("--from") ? "--from" : "--from-any", net);
  const auto sinks = load_nodes(args, args.has("--to") ? "--to" : "--to-any", net);
  if (args.has("--from") && sources.size() > 1)
    throw input_error("--from takes one node; for any of several, use --from-any");
  if (args.has("--from") && args.has("--to"))
    return sinks.size() == 1 ? two_terminal(sources[0], sinks[0]) : broadcast(sources[0], sinks);
  if (args.has("--to") && sinks.size() > 1)
    throw input_error("with --from-any, --to takes one node; for any of several, use --to-any");
  return any_to_any(sources, sinks);
}

std::size_t named_node(const arguments& args, const std::string& name, const io::network& net) {
  if (std::string doubt = net.doubt_about(name); !doubt.empty()) {
    io::warning_list found;
    found.add(
        {"id-or-label", net.file(), 0, std::move(doubt), "write id: or label: before the name"});
    tell(args, found);
  }
  return net.node(name);
}

} // namespace

flag_list question_flags() {
  return under("Question (name a node by its id, or by its label where that is unique)",
               {{"--from", "S", "With --to: a working path leads from S"},
                {"--to", "T[,T...]", "... to T, or to every one of several", "", true},
                {"--from-any", "A,B...", "With --to-any: some one of these reaches", "", true},
                {"--to-any", "C,D...", "... some one of these", "", true},
                {"--terminals", "A,B...", "Each of these reaches every other", "", true},
                {"--all-terminals", "", "Each node reaches every other"},
                {"--max-hops", "H", "Only paths of at most H links count"}});
}

std::vector<std::size_t> load_nodes(const arguments& args, std::string_view name,
                                    const io::network& net) {
  std::vector<std::size_t> nodes;
  try {
    for (const std::string& value : args.all(name)) {
      const bool is_list = value.find(',') != std::string::npos && !net.has_node(value);
      for (const std::string& each : is_list ? split_list(value) : std::vector{value})
        nodes.push_back(named_node(args, each, net));
    }
  } catch (const unknown_element& cause) {
    throw unknown_element(net.file() + ": " + std::string(name) + ": " + cause.what());
  }
  return nodes;
}

bool has_question(const arguments& args, const io::network& net) {
  return questions_asked(args) > 0 || net.terminals;
}

node_question load_question(const arguments& args, const io::network& net) {
  if (!has_question(args, net) || questions_asked(args) > 1)
    throw input_error("ask one question: --from S --to T, --from-any A,B --to-any C,D, "
                      "--terminals A,B,C or --all-terminals");
  node_question asked;
  if (args.has("--terminals"))
    asked = k_terminal(load_nodes(args, "--terminals", net));
  else if (questions_asked(args) == 0)
    asked = two_terminal(net.terminals->first, net.terminals->second);
  else if (!args.has("--all-terminals"))
    asked = directed_question(args, net);
  asked.max_hops = args.count("--max-hops");
  if (!args.has("--directed"))
    tell(args, io::direction_warnings(net, asked));
  return asked;
}

std::string describe(const node_question& asked, const io::network& net) {
  return io::question_in_words(asked, net.node_count(),
                               [&](std::size_t v) { return net.label(v); });
}

} // namespace netrel::cli
