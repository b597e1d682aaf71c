// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/problem.hpp>
#include <netrel/core/errors.hpp>

#include <string>
#include <vector>

// Here links, nodes and shared risks are all elements, numbered in that order.
namespace netrel::detail::enumerative {

/// A path or a cut.
struct numbered_set {
  std::vector<id> links;
  std::vector<id> nodes;

  void assign(const std::vector<id>& elements, const element_row& row) {
    links.clear();
    nodes.clear();
    for (const id e : elements)
      if (row.is_link(e))
        links.push_back(e);
      else
        nodes.push_back(e - row.links);
  }
};

/// For a lister's `go_on`.
inline constexpr auto never_give_up = [] { return true; };

template <Scalar T>
[[nodiscard]] std::vector<bool> able_to_fail(const std::vector<probability<T>>& chances) {
  std::vector<bool> able(chances.size());
  for (id i = 0; i < count(chances); ++i)
    able[i] = chances[i].q != T(0);
  return able;
}

/// The elements that can both work and fail.
template <Scalar T>
[[nodiscard]] std::vector<id> uncertain_elements(const std::vector<probability<T>>& chances) {
  std::vector<id> uncertain;
  for (id e = 0; e < count(chances); ++e)
    if (chances[e].p != T(0) && chances[e].q != T(0))
      uncertain.push_back(e);
  return uncertain;
}

inline void require_one_route(const query& ask, const std::string& method) {
  if (!ask.is_two_terminal() && ask.kind != goal::reach_any)
    throw unsupported_question(method + " takes only two-terminal and any-to-any questions; " +
                               "factoring and enumeration answer all");
}

template <Scalar T>
void require_plain_cuts(const problem<T>& whole, const std::string& method) {
  require_one_route(whole.ask, method);
  if (whole.ask.max_hops || !whole.net.groups.empty())
    throw unsupported_question(method + " takes no hop limit and no shared risks; " +
                               "the methods over paths, such as disjoint-products, do");
}

/// Whether the caller will take bounds at a time limit, for a size that is too large to finish.
[[nodiscard]] inline bool settles_for_time(const budget& limits, bool refuse_large) noexcept {
  return limits.given().time_limit && !refuse_large;
}

/// For a size that `method` cannot finish. `size` says what there is too much of.
[[nodiscard]] inline unsupported_question too_large(const std::string& method,
                                                    const std::string& size) {
  return unsupported_question(method + " cannot finish with " + size +
                              "; give it a time limit to get bounds, or use factoring or the "
                              "default method");
}

} // namespace netrel::detail::enumerative
