// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/failure_model.hpp>
#include <netrel/core/graph.hpp>
#include <netrel/core/scalar.hpp>

#include <boost/property_map/property_map.hpp>

#include <concepts>
#include <utility>
#include <vector>

namespace netrel {

/// Who supplies, and who needs how much. A node is *served* while it is up and a working path leads
/// to it from a source that is up. Capacities play no part, so the demand that is cut off is a
/// lower bound on the physical loss.
template <std::copyable Vertex, Scalar T>
struct supply_question {
  std::vector<Vertex> sources{}; ///< At least one.
  /// Finite, in the order of `vertices(g)`. Empty means 1 for each node; a negative one counts as
  /// 0.
  std::vector<T> demands{};
};

/// A `supply_question` with the demands of a readable property map, whose value type is the scalar.
/// Linear time.
template <Graph G, std::copyable DemandMap>
  requires Scalar<typename boost::property_traits<DemandMap>::value_type>
[[nodiscard]] auto served_from(const G& g, std::vector<vertex_t<G>> sources,
                               const DemandMap& demand) {
  supply_question<vertex_t<G>, typename boost::property_traits<DemandMap>::value_type> asked{
      std::move(sources)};
  for (auto [at, end] = vertices(g); at != end; ++at)
    asked.demands.push_back(get(demand, *at));
  return asked;
}

} // namespace netrel
