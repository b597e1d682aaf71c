// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/model.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/question_in_words.hpp>
#include <netrel/report/detail/gather/gathering.hpp>
#include <netrel/report/settings.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

// The elements, with their names and places, and the question in words.
namespace netrel::detail::report {

/// Fills in what the settings leave empty from the network's file.
inline void take_from_file(netrel::report::settings& settings, const netrel::io::network& net) {
  if (settings.title.empty())
    settings.title = net.file().substr(net.file().find_last_of("/\\") + 1);
  if (settings.node_names.empty())
    for (std::size_t v = 0; v < net.node_count(); ++v)
      settings.node_names.push_back(net.label(v));
  if (settings.places.empty())
    for (const auto& at : net.positions()) {
      settings.places.emplace_back();
      if (at) {
        settings.places.back() = {at->x, at->y};
        settings.geographic = at->geographic;
      }
    }
}

/// The settings, with a name for everything. Throws `input_error` for a list of the wrong length.
template <Graph G>
[[nodiscard]] netrel::report::settings completed(netrel::report::settings settings, const G& g,
                                                 const indexed_graph<G>& index, std::size_t risks) {
  if constexpr (std::same_as<G, netrel::io::network>) {
    take_from_file(settings, g);
    if (settings.risk_names.empty() && g.groups.size() == risks)
      for (const netrel::io::group& risk : g.groups)
        settings.risk_names.push_back(risk.name);
  }
  if (settings.title.empty())
    settings.title = "Network";
  const id nodes = count(index.nodes());
  if (settings.node_names.empty())
    for (id v = 0; v < nodes; ++v)
      settings.node_names.push_back(index.node_name(v));
  if (settings.places.empty())
    settings.places.resize(nodes);
  if (settings.risk_names.empty())
    for (std::size_t r = 0; r < risks; ++r)
      settings.risk_names.push_back(std::to_string(r));
  const auto require = [](std::size_t given, std::size_t wanted, const char* what) {
    if (given != wanted)
      throw input_error("the report needs " + std::to_string(wanted) + " " + what + ", but has " +
                        std::to_string(given));
  };
  require(settings.node_names.size(), nodes, "names of nodes");
  require(settings.places.size(), nodes, "places");
  require(settings.risk_names.size(), risks, "names of shared risks");
  return settings;
}

/// The readers' warnings and then `others`, each once.
template <Graph G, FailureModelFor<G> M>
[[nodiscard]] std::vector<std::string> all_warnings(const G& g, const M& model,
                                                    const std::vector<std::string>& others) {
  std::vector<std::string> all;
  const auto add = [&](const std::string& text) {
    if (std::find(all.begin(), all.end(), text) == all.end())
      all.push_back(text);
  };
  if constexpr (std::same_as<G, netrel::io::network>)
    for (const netrel::io::warning& each : g.warnings)
      add(each.text());
  if constexpr (std::same_as<M, netrel::io::model<scalar_t<M>>>)
    for (const netrel::io::warning& each : netrel::io::warnings_of(model))
      add(each.text());
  std::for_each(others.begin(), others.end(), add);
  return all;
}

/// Requires `completed` settings.
template <std::floating_point T>
void gather_network(gathering<T>& work, const question<id>& asked,
                    const netrel::report::settings& settings) {
  using netrel::report::role;
  netrel::report::content& page = work.page;
  const network<T>& net = work.whole.net;
  page.title = settings.title;
  page.geographic = settings.geographic;
  page.question = netrel::io::question_in_words(asked, net.graph.node_count,
                                                [&](id v) { return settings.node_names[v]; });
  for (id v = 0; v < net.graph.node_count; ++v)
    page.nodes.push_back({settings.node_names[v], settings.places[v], role::none,
                          approximate(net.chances.nodes[v].q)});
  for (const id v : asked.targets)
    page.nodes[v].part = asked.sources.empty() ? role::terminal : role::sink;
  for (const id v : asked.sources)
    page.nodes[v].part = role::source;
  for (id i = 0; i < count(net.graph.links); ++i) {
    const link& l = net.graph.links[i];
    page.links.push_back({l.from, l.to, l.directed, approximate(net.chances.links[i].q)});
  }
  for (id r = 0; r < count(net.groups); ++r) {
    const risk_group& risk = net.groups[r];
    page.groups.push_back({settings.risk_names[r],
                           {risk.links.begin(), risk.links.end()},
                           {risk.nodes.begin(), risk.nodes.end()},
                           approximate(net.chances.groups[r].q)});
  }
}

} // namespace netrel::detail::report
