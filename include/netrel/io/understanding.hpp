// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/breadth_first.hpp>
#include <netrel/core/question.hpp>
#include <netrel/io/csv.hpp>
#include <netrel/io/detail/element_rows.hpp>
#include <netrel/io/detail/opposite_links.hpp>
#include <netrel/io/model.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// What was understood of a network's files, to show to the user.
namespace netrel::detail::io {

[[nodiscard]] inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

/// As in `column 'p'`; empty if nothing gives the probabilities.
[[nodiscard]] inline std::string origin_of(const chance_sources& sources) {
  std::vector<std::string_view> names;
  for (const recipe& each : sources.recipes)
    for (const read_column* part : each.columns())
      if (std::find(names.begin(), names.end(), part->values->name()) == names.end())
        names.emplace_back(part->values->name());
  return names.empty() ? "" : (names.size() == 1 ? "column " : "columns ") + cite_some(names);
}

[[nodiscard]] inline std::string link_origin(const io::network& net,
                                             const io::model_settings& settings) {
  if (!settings.link_p.empty())
    return "each link works with probability " + settings.link_p;
  if (!settings.failure_rate_per_km.empty())
    return "link probabilities from their lengths";
  const std::string origin = origin_of(chance_sources(net.link_data, settings));
  return origin.empty() ? "no link probabilities" : "link probabilities from " + origin;
}

[[nodiscard]] inline std::string node_origin(const io::network& net,
                                             const io::model_settings& settings) {
  if (!settings.node_p.empty())
    return "each node works with probability " + settings.node_p;
  const std::string origin = origin_of(chance_sources(net.node_data, settings_for_nodes(settings)));
  return origin.empty() ? "nodes are perfect" : "node probabilities from " + origin;
}

/// The role of a column that some verb reads by its name.
[[nodiscard]] inline std::string_view usual_role(const io::column& values, bool of_links) {
  using entry = std::pair<std::string_view, std::string_view>;
  constexpr auto roles =
      std::to_array<entry>({{io::headings::delay, "the delay"},
                            {io::headings::capacity, "the capacity"},
                            {"capacitycost|stepcost|increment", "a term of investment"}});
  constexpr auto node_roles = std::to_array<entry>(
      {{"longitude|lon|lng|long|latitude|lat|x|y|graphicsx|graphicsy|pos0|pos1", "the position"},
       {"demand", "the demand"},
       {"supply", "the supply"}});
  for (const auto& [names, role] : roles)
    if (values.is_named(names))
      return role;
  for (const auto& [names, role] : node_roles)
    if (!of_links && values.is_named(names))
      return role;
  return of_links && is_length_heading(values.name()) ? "the length" : "";
}

inline void add_roles(std::vector<io::column_role>& roles, const std::string& element,
                      const io::table& data, const io::model_settings& settings) {
  const bool is_overruled = !settings.link_p.empty() || !settings.failure_rate_per_km.empty();
  const chance_sources sources(data, settings);
  for (const io::column& each : data.columns()) {
    std::string_view role =
        each.name() == settings.length_column ? "the length" : usual_role(each, element == "link");
    for (const recipe& way : sources.recipes)
      for (const read_column* part : way.columns())
        role = part->values == &each && !is_overruled ? role_of(part->means.what) : role;
    if (!each.empty())
      roles.push_back({element, each.name(), std::string(role)});
  }
}

/// Whether the question holds when every element works, with the links' directions or without.
[[nodiscard]] inline bool can_hold(const io::network& net, const question<std::size_t>& asked,
                                   bool directed) {
  struct arc {
    id node;
    id link;
  };
  std::vector<std::size_t> targets = asked.targets;
  for (std::size_t v = 0; asked.kind == question_kind::all_terminal && v < net.node_count(); ++v)
    targets.push_back(v);
  const bool is_mutual = asked.sources.empty();
  const auto reaches = [&](bool backwards) {
    std::vector<std::vector<arc>> arcs(net.node_count());
    for (const io::link& l : net.links()) {
      const auto [from, to] =
          backwards ? std::pair(l.target, l.source) : std::pair(l.source, l.target);
      arcs[from].push_back({static_cast<id>(to), no_id});
      if (!l.directed || !directed)
        arcs[to].push_back({static_cast<id>(from), no_id});
    }
    breadth_first_search search(static_cast<id>(net.node_count()));
    for (const std::size_t start : is_mutual ? std::vector{targets.front()} : asked.sources)
      search.start_at(static_cast<id>(start));
    search.run(arcs);
    const auto is_reached = [&](std::size_t v) { return search.has_reached(static_cast<id>(v)); };
    return asked.kind == question_kind::any_to_any
               ? std::any_of(targets.begin(), targets.end(), is_reached)
               : std::all_of(targets.begin(), targets.end(), is_reached);
  };
  return targets.empty() || (reaches(false) && (!is_mutual || !directed || reaches(true)));
}

} // namespace netrel::detail::io

namespace netrel::io {

/// The counts and the direction, as `4 nodes and 5 undirected links`. Linear time.
[[nodiscard]] inline std::string describe(const network& net) {
  using detail::io::counted;
  const auto one_way = static_cast<std::size_t>(
      std::count_if(net.links().begin(), net.links().end(), [](auto& l) { return l.directed; }));
  const std::size_t all = net.links().size();
  return counted(net.node_count(), "node") + " and " +
         (one_way == 0 ? counted(all, "undirected link")
          : one_way == all
              ? counted(all, "directed link")
              : counted(all, "link") + ", " + std::to_string(one_way) + " of them directed");
}

/// The same, with where `make_model` takes the probabilities from, and whether nodes can fail.
/// Linear time. Throws `file_error` if the settings name a column that is not there.
[[nodiscard]] inline std::string describe(const network& net, const model_settings& settings) {
  using namespace detail::io;
  return describe(net) + "; " + link_origin(net, settings) + "; " + node_origin(net, settings) +
         (net.groups.empty() ? "" : "; " + counted(net.groups.size(), "shared risk"));
}

/// Every column or attribute that has a value, with its role under `settings`; that of an unused
/// one is empty. Linear time. Throws like `describe`.
[[nodiscard]] inline std::vector<column_role> column_roles(const network& net,
                                                           const model_settings& settings = {}) {
  using namespace detail::io;
  std::vector<column_role> roles = net.taken_columns;
  add_roles(roles, "link", net.link_data, settings);
  add_roles(roles, "node", net.node_data, settings_for_nodes(settings));
  add_roles(roles, "group", net.group_data, settings_for_groups(settings));
  const auto place = [](const column_role& of) {
    return of.element == "link" ? 0 : of.element == "node" ? 1 : 2;
  };
  std::stable_sort(roles.begin(), roles.end(),
                   [&](const auto& a, const auto& b) { return place(a) < place(b); });
  return roles;
}

/// What is doubtful about a table that names elements of `net` by `source` and `target` and gives
/// them probabilities, as one of events does. Linear time. Throws like
/// `parse_table`.
[[nodiscard]] inline warning_list side_table_warnings(const network& net, const text_file& file) {
  using namespace detail::io;
  warning_list found;
  const table rows = parse_table(file, {.keys = {headings::source}});
  chance_doubts(rows, row_kind, found).check_headings(chance_sources(rows), false);
  for (const column* names : {rows.find(headings::source), rows.find(headings::target)})
    for (std::size_t row = 0; names != nullptr && row < rows.size(); ++row)
      warn_of_id_or_label(net, *names, row, found);
  return found;
}

/// Warns where the links' directions probably spoil the answer to `asked`: they alone make it 0, or
/// each link has an opposite that fails apart from it. The question's nodes must be the network's.
/// Linear time, but for sorting each node's links.
[[nodiscard]] inline warning_list direction_warnings(const network& net,
                                                     const question<std::size_t>& asked) {
  using namespace detail::io;
  warning_list found;
  if (std::none_of(net.links().begin(), net.links().end(), [](auto& l) { return l.directed; }))
    return found;
  if (!can_hold(net, asked, true) && can_hold(net, asked, false))
    found.add({"one-way", net.file(), 0,
               "the file's links lead one way, and that alone makes the reliability 0",
               "if they work both ways, give --undirected; if not, --directed"});
  else if (asked.sources.empty() && 2 * prevailing_twins(net, true).size() == net.links().size())
    found.add({"opposite-arcs", net.file(), 0,
               "every link is listed twice, from both ends, and the two directions fail apart",
               "--merge-opposite makes each pair one undirected link; --directed keeps both"});
  return found;
}

} // namespace netrel::io
