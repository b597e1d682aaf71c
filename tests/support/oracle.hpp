#pragma once

#include <netrel/core/detail/problem.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <cstddef>
#include <functional>
#include <vector>

// Reliability straight from its definition. It shares no algorithm with the library.
namespace netrel::test {

using rational = boost::multiprecision::cpp_rational;
using exact_problem = detail::problem<rational>;

/// Which links and nodes work, with shared risks already applied.
struct state {
  std::vector<bool> links;
  std::vector<bool> nodes;
};

/// Whether the question holds in one state.
[[nodiscard]] bool holds(const detail::topology& graph, const detail::query& ask, const state& up);

/// Visits every state of non-zero probability. At most about 16 elements should be uncertain.
void for_each_state(const detail::network<rational>& net,
                    const std::function<void(const state&, const rational&)>& visit);

[[nodiscard]] rational enumerated_reliability(const exact_problem& problem);

} // namespace netrel::test
