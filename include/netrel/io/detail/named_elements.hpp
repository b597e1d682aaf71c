// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/element_row.hpp>
#include <netrel/io/detail/scenario_columns.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// Numbers the sets of elements that the rows of a table name: a node, a shared risk, or every link
/// from one node to another.
class named_elements {
public:
  /// `net` must outlive it. The `proposed` links are numbered on from its own.
  named_elements(const io::network& net, std::span<const io::link> proposed)
      : net_(&net), existing_(net), row_{count(net.links()) + count(proposed),
                                         static_cast<id>(net.node_count()), count(net.groups)} {
    for (id at = count(net.links()); const io::link& l : proposed) {
      proposed_[{l.source, l.target}].push_back(at);
      if (!l.directed && l.source != l.target)
        proposed_[{l.target, l.source}].push_back(at);
      ++at;
    }
    for (id g = 0; g < row_.groups; ++g)
      groups_.emplace(net.groups[g].name, g);
  }

  [[nodiscard]] const element_row& row() const noexcept { return row_; }
  /// By number, the elements in one row.
  [[nodiscard]] const std::vector<std::vector<id>>& sets() const noexcept { return sets_; }

  /// Nothing if the row names none. Throws `file_error` for one that the network lacks.
  [[nodiscard]] std::optional<id> number(const scenario_columns& table, std::size_t row,
                                         io::warning_list& warnings) {
    const auto has = [&](const std::optional<io::column>& names) {
      return names && !names->text(row).empty() &&
             (!is_missing_value(names->text(row)) || net_->has_node(names->text(row)));
    };
    const auto node_in = [&](const io::column& names) {
      if (std::string doubt = net_->doubt_about(names.text(row)); !doubt.empty())
        warnings.add({"id-or-label", names.file(), 0, std::move(doubt),
                      "write id: or label: before the name"});
      return net_->node(names, row);
    };
    if (has(table.target) && !has(table.source))
      throw table.values.fault(row, "the row has a target but no source");
    const std::array kinds{has(table.source), has(table.node), has(table.group)};
    if (std::ranges::count(kinds, true) > 1)
      throw table.values.fault(row, "the row names more than one element");
    if (has(table.group))
      return number_of({row_.group(group_in(*table.group, row))});
    if (!has(table.source) && !has(table.node))
      return std::nullopt;
    const std::size_t from = node_in(has(table.node) ? *table.node : *table.source);
    if (!has(table.target))
      return number_of({row_.node(static_cast<id>(from))});
    const std::pair ends(from, node_in(*table.target));
    if (const auto known = by_ends_.find(ends); known != by_ends_.end())
      return known->second;
    const std::vector<id> links = links_between(ends);
    if (links.empty())
      throw table.values.fault(row, "there is no link from " + cite(table.source->text(row)) +
                                        " to " + cite(table.target->text(row)));
    return by_ends_[ends] = number_of(links);
  }

private:
  using node_pair = std::pair<std::size_t, std::size_t>;

  [[nodiscard]] id number_of(const std::vector<id>& elements) {
    const auto [entry, is_new] = numbers_.try_emplace(elements, count(sets_));
    if (is_new)
      sets_.push_back(elements);
    return entry->second;
  }

  [[nodiscard]] id group_in(const io::column& names, std::size_t row) const {
    const auto found = groups_.find(names.text(row));
    if (found == groups_.end())
      throw names.fault(row, "there is no shared risk " + cite(names.text(row)));
    return found->second;
  }

  /// The network's own, or else those that are proposed.
  [[nodiscard]] std::vector<id> links_between(const node_pair& ends) const {
    std::vector<id> links;
    for (const io::link& l : existing_(ends.first, ends.second))
      links.push_back(static_cast<id>(l.index));
    const auto others = proposed_.find(ends);
    return links.empty() && others != proposed_.end() ? others->second : links;
  }

  const io::network* net_;
  io::link_lookup existing_;
  element_row row_;
  std::map<node_pair, std::vector<id>> proposed_;
  std::map<std::string_view, id> groups_;
  std::map<node_pair, id> by_ends_;
  std::map<std::vector<id>, id> numbers_;
  std::vector<std::vector<id>> sets_;
};

} // namespace netrel::detail::io
