// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace netrel::detail::io {

struct dot_defaults {
  std::vector<element::attribute> node{};
  std::vector<element::attribute> edge{};
};

/// A graph or a subgraph. One that is opened again goes on where it left off.
struct dot_scope {
  dot_defaults own{};                        ///< Those that were set in it.
  std::set<std::size_t> members{};           ///< Its nodes, with those of its subgraphs.
  std::map<std::string, dot_scope*> named{}; ///< A subgraph's name counts only in its parent.
};

} // namespace netrel::detail::io
