// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace netrel::detail::sampling {

/// The arcs into each node, laid out for sweeps along one order of the nodes. A sweep out along it
/// needs only the arcs from earlier nodes, and a sweep back only those from later ones.
class sweep_order {
public:
  /// The arcs from earlier nodes lie between `first` and `middle`, and the others up to `last`.
  struct visit {
    id node;
    id first;
    id middle;
    id last;
  };

  sweep_order(const adjacency& incoming, std::span<const id> order) : visits_(order.size()) {
    std::vector<id> place(order.size());
    for (id i = 0; i < count(order); ++i)
      place[order[i]] = i;
    for (id i = 0; i < count(order); ++i) {
      const auto append = [&](bool earlier) {
        for (const adjacency::arc in : incoming[order[i]])
          if ((place[in.node] < i) == earlier)
            arcs_.push_back(in);
        return count(arcs_);
      };
      visits_[i] = {order[i], count(arcs_), append(true), append(false)}; // read in order
    }
  }

  [[nodiscard]] std::span<const visit> visits() const noexcept { return visits_; }
  [[nodiscard]] std::span<const adjacency::arc> arcs() const noexcept { return arcs_; }

private:
  std::vector<visit> visits_;
  std::vector<adjacency::arc> arcs_;
};

} // namespace netrel::detail::sampling
