// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/question.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <vector>

namespace netrel::io {

/// A question about a network of `node_count` nodes as a clause, such as `Paris reaches Rome`.
/// `label(node)` gives a node's name. A long list is cut short, so it takes constant time. Throws
/// what `label` does.
template <std::copyable Vertex, std::invocable<const Vertex&> Label>
[[nodiscard]] std::string question_in_words(const question<Vertex>& asked, std::size_t node_count,
                                            const Label& label) {
  const auto list = [&](const std::vector<Vertex>& nodes) {
    constexpr std::size_t most = 6;
    std::string text;
    for (std::size_t i = 0; i < std::min(nodes.size(), most); ++i)
      text.append(i == 0 ? "" : ", ").append(label(nodes[i]));
    return nodes.size() > most ? text + " and " + std::to_string(nodes.size() - most) + " more"
                               : text;
  };
  const std::string sources = list(asked.sources);
  const std::string targets = list(asked.targets);
  const std::string hops =
      asked.max_hops ? " within " + std::to_string(*asked.max_hops) + " hops" : "";
  switch (asked.kind) {
  case question_kind::two_terminal:
    return sources + " reaches " + targets + hops;
  case question_kind::broadcast:
    return sources + " reaches all of " + targets + hops;
  case question_kind::any_to_any:
    return "one of " + sources + " reaches one of " + targets + hops;
  case question_kind::k_terminal:
    return targets + " all reach one another" + hops;
  case question_kind::all_terminal:
    break;
  }
  return "all " + std::to_string(node_count) + " nodes reach one another" + hops;
}

} // namespace netrel::io
