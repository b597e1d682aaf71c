// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>

#include <array>
#include <cstdio>
#include <numeric>
#include <string>
#include <utility>

namespace netrel::detail {

void reject_probability(const std::string& name, double p, double q, bool ranges_hold) {
  std::array<char, 96> values{};
  // NOLINTNEXTLINE(*-vararg): a string stream would be the heaviest header that the core includes
  (void)std::snprintf(values.data(), values.size(), " works with probability %g and fails with %g",
                      p, q);
  throw invalid_probability(
      name + values.data() +
      (ranges_hold ? ", which do not add up to 1" : "; each must lie in [0, 1]"));
}

query make_query(question<id> asked, id node_count) {
  query ask{goal::connect, std::move(asked.sources), std::move(asked.targets), asked.max_hops};
  if (asked.kind == question_kind::all_terminal) {
    ask.targets.resize(node_count);
    std::iota(ask.targets.begin(), ask.targets.end(), id{0});
  }
  sort_distinct(ask.sources);
  sort_distinct(ask.targets);
  if (ask.targets.empty())
    throw input_error(node_count == 0 ? "the network has no nodes"
                                      : "the question names no terminal to reach");
  if (asked.kind == question_kind::k_terminal || asked.kind == question_kind::all_terminal) {
    ask.sources.clear();
  } else if (ask.sources.empty()) {
    throw input_error("the question names no source");
  } else if (asked.kind == question_kind::any_to_any) {
    ask.kind = ask.sources.size() + ask.targets.size() > 2 ? goal::reach_any : goal::reach_all;
  } else if (ask.sources.size() == 1) {
    ask.kind = goal::reach_all;
  } else {
    throw input_error("a two-terminal or broadcast question has one source");
  }
  if (ask.max_hops && *ask.max_hops >= node_count - 1) // no simple path is longer
    ask.max_hops.reset();
  return ask;
}

} // namespace netrel::detail
