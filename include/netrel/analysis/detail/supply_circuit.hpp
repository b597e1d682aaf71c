// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/enclosure.hpp>
#include <netrel/decomposition/detail/replay.hpp>
#include <netrel/decomposition/detail/working_scalar.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail {

/// What is known of each node's chance of being served, and of their sum by demand.
template <Scalar T>
struct service {
  std::vector<enclosure<T>> nodes{};
  /// At least the sum of demand times what is undecided. It may be less than the nodes tell.
  T undecided_demand = T(0);
};

/// Each node's share in what a truncated circuit is to get right: half by demand and half alike.
template <Scalar T>
[[nodiscard]] std::vector<T> shares_of_attention(std::vector<T> demands) {
  T total(0);
  for (const T& demand : demands)
    total += demand;
  const T alike = T(1) / T(static_cast<int>(demands.size()));
  for (T& share : demands)
    share = total == T(0) ? alike : T(T(T(share / total) + alike) / T(2));
  return demands;
}

/// A recording of "the sources reach one chosen node". Its inputs are the elements, and after them
/// a weight for choosing each node. Its failure is the sum of weight times the chance of being cut
/// off: so with the demands as weights it is the unserved demand, and its derivatives by the
/// weights are the answers of all nodes.
struct supply_circuit {
  enum class role : std::uint8_t { never_served, always_served, failing_source, consumer };

  decomposition::recording steps{}; ///< Empty if no node is in doubt.
  std::vector<role> roles{};        ///< By node.
  bool truncated = false;
  stop_reason stopped = stop_reason::finished; ///< Why it was truncated, if it was.

  [[nodiscard]] bool is_in_doubt(std::size_t node) const {
    return roles[node] == role::failing_source || roles[node] == role::consumer;
  }

  /// The inputs of `steps`.
  template <Semiring W, Semiring T>
  [[nodiscard]] static std::vector<probability<W>> inputs(std::vector<probability<W>> chances,
                                                          const std::vector<T>& weights) {
    for (const T& weight : weights) {
      if constexpr (BigRational<T> && !std::same_as<W, T>)
        chances.push_back(decomposition::to_working<W>(probability<T>{weight, T(1)}));
      else
        chances.push_back({static_cast<W>(weight), W(1)});
    }
    return chances;
  }

  /// The demand of the nodes that have this role.
  template <Semiring T>
  [[nodiscard]] T demand_of(role wanted, const std::vector<T>& demands) const {
    T sum(0);
    for (std::size_t v = 0; v < roles.size(); ++v)
      if (roles[v] == wanted)
        sum += demands[v];
    return sum;
  }

  /// From one pass forwards. Requires that it is not truncated.
  template <Scalar T>
  [[nodiscard]] T unserved_demand(const std::vector<probability<T>>& chances,
                                  const std::vector<T>& demands) const {
    T unserved = demand_of(role::never_served, demands);
    if (!steps.empty())
      unserved += decomposition::in_working_scalar(chances, [&]<Semiring W>(
                                                                std::vector<probability<W>> in) {
                    in = inputs(std::move(in), demands);
                    return decomposition::replay<W>(steps, in, false).value();
                  }).q;
    return unserved;
  }

  /// With `birnbaum`, also the derivative of the unserved demand by each element's q. With
  /// `limits`, it throws `limit_error` if they run out.
  template <Scalar T>
  [[nodiscard]] service<T>
  evaluate(const std::vector<probability<T>>& chances, const std::vector<T>& demands,
           std::vector<T>* birnbaum = nullptr, const budget* limits = nullptr) const {
    service<T> found;
    for (const role each : roles)
      found.nodes.push_back(
          enclosure<T>::exactly(each == role::always_served ? probability<T>{} : never<T>()));
    if (birnbaum != nullptr)
      birnbaum->assign(chances.size(), T(0));
    if (steps.empty())
      return found;
    if (!truncated) {
      sweep(chances, demands, found.nodes, birnbaum, limits);
      return found;
    }
    if (birnbaum != nullptr)
      sweep(chances, demands, found.nodes, birnbaum, limits);
    const std::vector<T> shares = shares_of_attention(demands);
    const double dropped = sweep<T>(chances, shares, found.nodes, nullptr, limits);
    const T gap = mass_at_most<T>(dropped);
    T by_nodes(0);
    T total(0);
    for (std::size_t v = 0; v < roles.size(); ++v) {
      total += demands[v];
      if (!is_in_doubt(v))
        continue;
      enclosure<T>& known = found.nodes[v];
      known = enclosure<T>::partly(known.decided, T(gap / shares[v]), 64 + 8 * steps.size());
      by_nodes += demands[v] * known.undecided;
    }
    found.undecided_demand = std::min(by_nodes, T(T(total + total) * gap));
    return found;
  }

private:
  /// Sets what is decided of each node in doubt. Returns the dropped mass.
  template <Scalar T>
  double sweep(const std::vector<probability<T>>& chances, const std::vector<T>& weights,
               std::vector<enclosure<T>>& nodes, std::vector<T>* birnbaum,
               const budget* limits) const {
    double dropped = 0;
    (void)decomposition::in_working_scalar(chances, [&]<Semiring W>(
                                                        std::vector<probability<W>> in) {
      in = inputs(std::move(in), weights);
      const decomposition::replay<W> pass(steps, in, true, limits);
      dropped = pass.dropped();
      const std::vector<probability<W>> of_failure = pass.backward(false);
      for (std::size_t e = 0; birnbaum != nullptr && e < chances.size(); ++e)
        (*birnbaum)[e] =
            std::max(T(0), decomposition::from_working<T>(W(of_failure[e].q - of_failure[e].p)));
      return read_nodes<T, W>(pass, std::span(of_failure).subspan(chances.size()), nodes);
    });
    return dropped;
  }

  /// Returns the least chances that it met, which tell whether any may have underflowed.
  template <Scalar T, Semiring W>
  probability<W> read_nodes(const decomposition::replay<W>& pass,
                            std::span<const probability<W>> of_failure,
                            std::vector<enclosure<T>>& nodes) const {
    const auto is_mostly_cut_off = [](const probability<W>& by) { return approximate(by.p) > 0.5; };
    std::vector<probability<W>> of_success; // needed only where 1 - q would lose digits
    if (truncated || (!ExactScalar<T> && std::ranges::any_of(of_failure, is_mostly_cut_off)))
      of_success = pass.backward(true);
    probability<W> least{W(1), W(1)};
    for (std::size_t v = 0; v < roles.size(); ++v) {
      if (!is_in_doubt(v))
        continue;
      const probability<W> value{of_success.empty()
                                     ? W(W(1) - of_failure[v].p)
                                     : of_success[of_success.size() - roles.size() + v].p,
                                 of_failure[v].p};
      nodes[v].decided = decomposition::from_working<T>(value);
      if (!truncated && approximate(value.p) < approximate(least.p))
        least.p = value.p;
      if (!truncated && roles[v] == role::consumer && approximate(value.q) < approximate(least.q))
        least.q = value.q;
    }
    return least;
  }
};

} // namespace netrel::detail
