// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/supply_result.hpp>
#include <netrel/core/per_element.hpp>

#include <optional>
#include <vector>

// What `supply` can be asked for, and what it answers.
namespace netrel {

/// The settings of `supply`: what to find besides each node's risk and the unserved demand.
template <Scalar T>
struct supply_settings {
  std::vector<T> losses{}; ///< For each, the chance of losing at least so much demand at once.
  bool curve = false;      ///< The same at up to 20 round losses, as precisely as a chart needs.
  bool importance = false; ///< How much each link, node and shared risk matters.
  /// The mean time to repair each element, which asks for the outages. With the model's chances it
  /// tells how often each fails. It must be above 0 for whatever can fail; `nodes` may be empty.
  std::optional<per_element<T>> repair_hours{};
  /// By node, for the outages. Empty means 1 for each node that has a demand.
  std::vector<T> customers{};
};

/// Its `unreliability` is the chance of losing at least `loss` at once. A loss is compared with the
/// demands to eleven digits.
template <Scalar T>
struct loss_result : result<T> {
  T loss = T(0); ///< In the unit of the demands.
};

/// How much one element matters to the unserved demand.
template <Scalar T>
struct supply_importance {
  T birnbaum = T(0);    ///< The unserved demand with it down, less that with it up.
  T criticality = T(0); ///< The share of the unserved demand that would go if it never failed.
  std::optional<netrel::estimate> estimate{}; ///< Of `birnbaum`, if that was sampled.
};

/// One node's interruptions in a year of 8,766 hours.
template <Scalar T>
struct node_outages {
  T frequency = T(0);                         ///< How many there are,
  T hours = T(0);                             ///< and how long they last in all.
  std::optional<netrel::estimate> estimate{}; ///< Of `frequency`, if that was sampled.
};

/// The indices of IEEE 1366 in the steady state. Every interruption counts, however short.
template <Scalar T>
struct supply_outages {
  std::vector<node_outages<T>> nodes{}; ///< In the order of `vertices(g)`.
  T customers = T(0);                   ///< Of all nodes.
  T saifi = T(0);                       ///< Interruptions a year of the average customer.
  T saidi = T(0);                       ///< That customer's hours without service a year.
  std::optional<T> caidi{};             ///< The hours of one interruption; empty if there is none.
  T asai = T(1);                        ///< The share of the customers' hours that are served.
  T not_supplied = T(0);                ///< Demand times hours a year: MWh, if demands are in MW.
};

/// The answer of `supply`. Where it is not `exact`, importances and outages are estimates and not
/// bounds, and are left out if the limits leave no time for them.
template <Scalar T>
struct supply_analysis : supply_result<T> {
  std::vector<loss_result<T>> losses{}; ///< As the settings list them. Each tells if it is exact.
  std::vector<loss_result<T>> curve{};  ///< In rising order of loss.
  std::optional<per_element<supply_importance<T>>> importance{}; ///< If it was asked for.
  std::optional<supply_outages<T>> outages{};                    ///< Likewise.
};

} // namespace netrel
