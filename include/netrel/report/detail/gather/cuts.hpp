// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/likeliest_cuts.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/report/detail/gather/gathering.hpp>

#include <algorithm>
#include <concepts>
#include <functional>
#include <vector>

namespace netrel::detail::report {

template <std::floating_point T>
void gather_cuts(gathering<T>& work, const budget& limits) {
  const element_row row = element_row::of(work.whole.net.chances);
  const std::vector<probability<T>> chances = in_one_row(work.whole.net.chances);
  std::vector<netrel::report::cut>& cuts = work.page.cuts;
  cut_search search = start_cut_search(work.whole, limits);
  while (cuts.size() < cut_settings().count) {
    const auto elements = search.next();
    if (!elements)
      break;
    netrel::report::cut& found = cuts.emplace_back(netrel::report::cut{.probability = 1});
    for (const id e : *elements) {
      found.probability *= chances[e].q;
      if (row.is_link(e))
        found.links.push_back(e);
      else if (row.is_group(e))
        found.groups.push_back(e - row.group(0));
      else
        found.nodes.push_back(e - row.node(0));
    }
  }
  std::ranges::stable_sort(cuts, std::greater<>(), &netrel::report::cut::probability);
  if (search.stopped())
    work.page.notes.emplace_back("A limit ended the search for cuts early.");
}

} // namespace netrel::detail::report
