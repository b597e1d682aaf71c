// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>
#include <netrel/core/errors.hpp>

#include <boost/assert.hpp>

namespace netrel::detail::factoring {

/// What is conditioned on: a link together with the node that it leads to, or else a shared risk.
struct pivot {
  id link = no_id;
  id node = no_id;
  id group = no_id;
};

template <Scalar T>
[[nodiscard]] probability<T> chance_of(const pivot& at, const element_chances<T>& chances) {
  return at.link == no_id ? chances.groups[at.group]
                          : both(chances.nodes[at.node], chances.links[at.link]);
}

template <Scalar T>
void assume_works(const pivot& at, element_chances<T>& chances) {
  if (at.link == no_id)
    chances.groups[at.group] = {};
  else
    chances.links[at.link] = chances.nodes[at.node] = {};
}

/// The link is then useless whichever of the two failed, and the node is less likely to be up
/// (Theologou and Carlier). The pivot must be able to fail.
template <Scalar T>
void assume_fails(const pivot& at, element_chances<T>& chances) {
  BOOST_ASSERT(at.link == no_id || !vanishes(chance_of(at, chances).q));
  if (at.link == no_id) {
    chances.groups[at.group] = never<T>();
    return;
  }
  probability<T>& node = chances.nodes[at.node];
  if (!vanishes(node.q)) {
    const T only_link = node.p * chances.links[at.link].q;
    const T fails = node.q + only_link;
    if (TaylorSeries<T> && fails == T(0)) // 0 / 0, where the derivatives do not vanish
      throw unsupported_question(
          "factoring cannot differentiate where a node and its link are both "
          "certain to work; use reliability, ela or ela2");
    node = {T(only_link / fails), T(node.q / fails)};
  }
  chances.links[at.link] = never<T>();
}

} // namespace netrel::detail::factoring
