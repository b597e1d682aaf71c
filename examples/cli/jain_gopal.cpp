#include "jain_gopal.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace netrel::cli {

flag_list jain_gopal_flags() {
  return under("Jain-Gopal index",
               {{"--path-length", "RULE",
                 "Which nodes add to a path's length: failing-nodes (default) or all-nodes"},
                {"--max-paths", "N", "Give up if there are more than N paths; by default 1e7"}});
}

jain_gopal_settings jain_gopal_settings_of(const arguments& args) {
  jain_gopal_settings settings;
  if (args.choice("--path-length", {"failing-nodes", "all-nodes"}) == "all-nodes")
    settings.length = path_length::all_nodes;
  settings.max_paths = args.count("--max-paths").value_or(settings.max_paths);
  return settings;
}

void run_jain_gopal(const arguments& args, output& out) {
  const io::network net = load_network(args);
  const node_question asked = load_question(args, net);
  io::model_settings chances = model_settings_of(args);
  if (!has_probabilities(args, net))
    chances.link_p = "1"; // the index does not depend on them
  const auto model = io::make_model<long double>(net, chances);
  const auto found = jain_gopal(net, asked, model, limits(args), jain_gopal_settings_of(args));

  std::vector<std::pair<double, std::string>> ranked;
  const auto list = [&](const auto& indices, const std::string& kind) {
    json all = json::array();
    for (const auto& each : indices) {
      all.push_back(identify(net, each.element))["jain_gopal"] = number(each.index);
      ranked.emplace_back(each.index, kind + net.label(each.element));
    }
    return all;
  };
  out.data["index"] = "jain-gopal";
  out.data["links"] = list(found.links, "link ");
  out.data["nodes"] = list(found.nodes, "node ");

  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<std::vector<std::string>> rows{{"Element", "Jain-Gopal index"}};
  for (const auto& [index, name] : ranked)
    rows.push_back({name, readable(index)});
  out.field("Question", describe(asked, net));
  out.line();
  out.table(rows);
}

} // namespace netrel::cli
