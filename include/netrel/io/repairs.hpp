// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/per_element.hpp>
#include <netrel/core/repairable.hpp>
#include <netrel/io/detail/chances.hpp>
#include <netrel/io/network.hpp>

#include <cstddef>
#include <optional>
#include <vector>

namespace netrel::io {

/// Each element's MTBF and MTTR in hours. The MTTR comes from its column, or else is `mttr_hours`;
/// the MTBF is the one that gives the element its probability in `chances`. Linear time. Throws
/// `file_error` for an element that can fail and has no repair time.
template <Scalar T>
[[nodiscard]] per_element<repairable<T>> repair_times(const network& net,
                                                      const per_element<probability<T>>& chances,
                                                      const std::optional<T>& mttr_hours = {}) {
  const auto read = [&](const table& data, const std::vector<probability<T>>& list) {
    std::vector<repairable<T>> times(list.size());
    const detail::io::read_column given = detail::io::chance_sources(data).best_repair(data);
    for (std::size_t row = 0; row < list.size(); ++row) {
      if (list[row].q == T(0))
        continue;
      std::optional<T> mttr = mttr_hours;
      if (given.has(row)) {
        detail::io::require_time_unit(given);
        mttr = detail::io::measured_in<T>(*given.values, row, given.means.in);
        if (given.means.what == detail::io::quantity::repair_rate && *mttr > T(0))
          mttr = T(T(1) / *mttr);
      }
      if (!mttr || *mttr <= T(0))
        throw data.fault(
            row, "this element can fail but has no time to repair; give it an MTTR, or use --mttr");
      times[row] = {T(T(*mttr * list[row].p) / list[row].q), *mttr};
    }
    return times;
  };
  return {read(net.link_data, chances.links), read(net.node_data, chances.nodes),
          read(net.group_data, chances.groups)};
}

} // namespace netrel::io
