// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/chance_sources.hpp>
#include <netrel/io/detail/lengths.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Links that are listed from both ends.
namespace netrel::detail::io {

/// The indices of a link and of one that leads back; the first is the earlier.
using twin_links = std::pair<std::size_t, std::size_t>;

/// Pairs links from a to b with links from b to a. Among parallel ones, those that agree in
/// `alike` go together first. Linear time, but for sorting each node's links.
class twin_finder {
public:
  twin_finder(const io::network& net, std::vector<const io::column*> alike)
      : links_(&net.links()), alike_(std::move(alike)) {
    std::vector<std::uint32_t> ends(net.node_count() + 1); // of each lower node's run in `sorted`
    for (const io::link& l : *links_)
      ++ends[std::min(l.source, l.target) + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<entry> sorted(links_->size());
    for (const io::link& l : *links_)
      sorted[ends[std::min(l.source, l.target)]++] = {
          static_cast<std::uint32_t>(std::max(l.source, l.target)), l.source > l.target,
          static_cast<std::uint32_t>(l.index)};
    for (std::size_t node = 0, start = 0; node < net.node_count(); start = ends[node++])
      pair_at_node(std::span(sorted).subspan(start, ends[node] - start));
  }

  std::vector<twin_links> twins{};

private:
  struct entry {
    std::uint32_t higher_node;
    bool leads_down;
    std::uint32_t index;

    // NOLINTNEXTLINE(readability-implicit-bool-conversion): in the code that the compiler writes
    friend auto operator<=>(const entry&, const entry&) = default;
  };

  void pair_at_node(std::span<entry> run) {
    std::sort(run.begin(), run.end());
    for (auto first = run.begin(); first != run.end();) {
      const auto last = std::find_if(
          first, run.end(), [&](const entry& e) { return e.higher_node != first->higher_node; });
      const auto middle = std::find_if(first, last, [](const entry& e) { return e.leads_down; });
      if (middle != first && middle != last)
        pair_parallel({first, middle}, {middle, last});
      first = last;
    }
  }

  [[nodiscard]] int compare(const entry& a, const entry& b) const {
    for (const io::column* values : alike_)
      if (const int order = values->text(a.index).compare(values->text(b.index)); order != 0)
        return order;
    return 0;
  }

  void pair_parallel(std::span<entry> up, std::span<entry> down) {
    const auto add = [&](const entry& a, const entry& b) {
      twins.emplace_back(std::min(a.index, b.index), std::max(a.index, b.index));
    };
    if (up.size() == 1 && down.size() == 1)
      return add(up[0], down[0]);
    const auto before = [&](const entry& a, const entry& b) { return compare(a, b) < 0; };
    std::stable_sort(up.begin(), up.end(), before);
    std::stable_sort(down.begin(), down.end(), before);
    std::vector<entry> odd_up;
    std::vector<entry> odd_down;
    auto a = up.begin();
    auto b = down.begin();
    while (a != up.end() || b != down.end()) {
      const int order = a == up.end() ? 1 : b == down.end() ? -1 : compare(*a, *b);
      if (order == 0)
        add(*a++, *b++);
      else if (order < 0)
        odd_up.push_back(*a++);
      else
        odd_down.push_back(*b++);
    }
    for (std::size_t i = 0; i < std::min(odd_up.size(), odd_down.size()); ++i)
      add(odd_up[i], odd_down[i]);
  }

  const std::vector<io::link>* links_;
  std::vector<const io::column*> alike_;
};

/// The pairs among the directed or the undirected links, if they are most of those. A few are
/// taken for parallel links, as documented.
[[nodiscard]] inline std::vector<twin_links> prevailing_twins(const io::network& net,
                                                              bool directed) {
  std::size_t up = 0;
  std::size_t down = 0;
  for (const io::link& l : net.links())
    if (l.directed == directed && l.source != l.target)
      ++(l.source < l.target ? up : down);
  if (4 * std::min(up, down) <= up + down)
    return {};
  std::vector<twin_links> twins = twin_finder(net, {}).twins;
  std::erase_if(twins, [&](const twin_links& pair) {
    return net.links()[pair.first].directed != directed ||
           net.links()[pair.second].directed != directed;
  });
  const bool prevail =
      2 * twins.size() == up + down || (twins.size() > 1 && 4 * twins.size() > up + down);
  return prevail ? twins : std::vector<twin_links>();
}

inline void warn_of_twins(io::network& net) {
  const std::vector<twin_links> twins = prevailing_twins(net, false);
  if (twins.empty())
    return;
  const auto [first, second] = *std::min_element(twins.begin(), twins.end());
  net.warn("opposite-links", net.link_data.line(second),
           (twins.size() == 1 ? "a link is" : std::to_string(twins.size()) + " links are") +
               " listed twice, from both ends, as " + cite(net.label(net.links()[first])) +
               " is, and each counts as two parallel links",
           "--merge-opposite makes each pair one link");
}

/// The first of each pair stays, with the second's values where it has none.
inline void merge_twins(io::network& net) {
  std::vector<const io::column*> figures;
  for (const io::column& each : net.link_data.columns())
    if (gives_probability(each) || is_length_heading(each.name()) ||
        each.is_named(io::headings::capacity) || each.is_named(io::headings::delay))
      figures.push_back(&each);
  std::vector<twin_links> twins = twin_finder(net, figures).twins;
  std::sort(twins.begin(), twins.end());
  std::vector<std::size_t> merged_into(net.links().size());
  std::iota(merged_into.begin(), merged_into.end(), std::size_t{0});
  for (const auto& [first, second] : twins) {
    merged_into[second] = first;
    net.set_directed(first, false);
    for (const io::column* values : figures)
      if (const std::string_view kept = values->text(first), lost = values->text(second);
          kept != lost && !kept.empty() && !lost.empty() &&
          (!values->rough(first) || values->rough(first) != values->rough(second)))
        net.warn("opposite-values", values->line(second),
                 "the link " + cite(net.label(net.links()[first])) + " has " + cite(kept) +
                     " from one end and " + cite(lost) + " from the other in column " +
                     cite(values->name()) + ", and the first is kept",
                 "make them agree, or give --directed in place of --merge-opposite");
  }
  net.merge_links(merged_into);
}

} // namespace netrel::detail::io
