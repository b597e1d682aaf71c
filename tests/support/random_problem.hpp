#pragma once

#include "support/oracle.hpp"
#include "support/seeds.hpp"

#include <netrel/core/question.hpp>

#include <optional>
#include <string>

namespace netrel::test {

enum class directions { undirected, directed, mixed };

/// What `random_problem` may draw. Whatever is left unset varies with the seed.
struct recipe {
  unsigned max_nodes = 6;
  unsigned max_links = 9;
  unsigned max_uncertain = 10; ///< Further elements get probability 1, to keep enumeration quick.
  std::optional<directions> links{};
  std::optional<question_kind> kind{};
  bool failing_nodes = true; ///< For about half of the seeds.
  bool hop_limits = false;   ///< For every seed.
  bool shared_risks = false; ///< For every seed.
};

/// A multigraph with loops, parallels and probabilities of 0 and 1, the same on every platform.
[[nodiscard]] exact_problem random_problem(unsigned seed, const recipe& wanted = {});

/// For `INFO`, so that a failure shows its network.
[[nodiscard]] std::string describe(const exact_problem& problem);

/// The same problem in another scalar.
template <Scalar T>
[[nodiscard]] detail::problem<T> in_scalar(const exact_problem& problem) {
  const auto convert = [](const std::vector<probability<rational>>& chances) {
    std::vector<probability<T>> converted;
    converted.reserve(chances.size());
    for (const probability<rational>& chance : chances)
      converted.push_back({static_cast<T>(chance.p), static_cast<T>(chance.q)});
    return converted;
  };
  const auto& [graph, groups, chances] = problem.net;
  return {
      {graph, groups, {convert(chances.links), convert(chances.nodes), convert(chances.groups)}},
      problem.ask};
}

} // namespace netrel::test
