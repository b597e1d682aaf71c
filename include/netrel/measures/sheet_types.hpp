// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/estimate.hpp>
#include <netrel/core/question.hpp>
#include <netrel/core/result.hpp>
#include <netrel/measures/all_pairs.hpp>
#include <netrel/measures/survivability.hpp>
#include <netrel/measures/throughput.hpp>
#include <netrel/measures/units.hpp>
#include <netrel/measures/whole_network.hpp>

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel {

/// Which measures `measure_sheets` takes, besides those of the whole network.
template <Graph G, Scalar T = double>
struct sheet_settings {
  /// Its reliability is found. A two-terminal question also gets its routes and flows.
  std::optional<question<vertex_t<G>>> asked{};
  bool probabilities = true; ///< False leaves out the reliabilities and the most reliable path.
  bool averages = false;     ///< Each two-node measure over all pairs.
  /// With it, a throughput that comes from delays is also given in bits a second.
  std::optional<standard_rate<T>> bit_rate{};
  std::optional<T> message_bits{}; ///< With `bit_rate`, the shortest delay is also in seconds.
  /// These are tested. If they have a sender and a time, the message's reach is found too.
  survival_criteria<G, T> criteria{};
  /// The most that the reliability of `asked` may take on one stage, however much time is left.
  std::optional<std::chrono::duration<double>> time_for_question{};
  /// Likewise for the connected-network reliability, and for each average.
  std::optional<std::chrono::duration<double>> time_for_measure{};
};

/// A costly measure, or why there is none.
template <std::copyable Value>
struct attempted {
  std::optional<Value> value{}; ///< Nothing if it was not found.
  bool unfinished = false;      ///< A limit is to blame for that, and not the network.
  std::string cause{};          ///< Why it was not found.
  /// For an average that is `unfinished`: the mean of random pairs, if there was time for some.
  std::optional<estimate> sampled_mean{};
};

/// The measures between two nodes. An outer `optional` is empty where a measure does not apply, and
/// a route is empty where no path survives.
template <Graph G, Scalar T>
struct pair_sheet {
  std::optional<std::size_t> max_hops{};       ///< Of the question.
  bool reachable = false;                      ///< Within `max_hops`.
  std::optional<route<G, std::size_t>> hops{}; ///< The path of fewest links.
  /// If there are delays.
  std::optional<std::optional<route<G, T>>> shortest_delay{};
  /// If there are a bit rate and a message length too.
  std::optional<std::optional<T>> delay_seconds{};
  /// If there are probabilities and no shared risks.
  std::optional<std::optional<route<G, probability<T>>>> most_reliable_path{};
  /// If there are delays or capacities. This and the rest need two different nodes.
  std::optional<throughput<G, T>> max_throughput{};
  /// If there is a bit rate and there are no capacities. The inner one is empty if unlimited.
  std::optional<std::optional<T>> bits_per_second{};
  std::optional<independent_paths<G>> link_independent{}; ///< Paths that share no link.
  std::optional<independent_paths<G>> node_independent{}; ///< Paths that share no inner node.
};

/// The measures of a network at one stage of its damage. What was not asked for is empty.
template <Graph G, Scalar T>
struct measure_sheet {
  std::optional<pair_sheet<G, T>> pair{};          ///< For a two-terminal question.
  std::optional<result<T>> reliability{};          ///< Of the question.
  communication_summary communication{};           ///< Who can still talk to whom.
  std::optional<attempted<result<T>>> connected{}; ///< `connected_reliability` since stage 0.
  damage_summary<T> damage{};                      ///< Against stage 0.
  bool has_events = false;                         ///< There is more than one stage.
  /// Those that apply, with hops first.
  std::vector<std::pair<pair_measure, attempted<pair_statistics<T>>>> averages{};
  std::optional<attempted<result<T>>> average_reliability{}; ///< Over all ordered pairs.
  std::optional<timely_reach_result<T>> reach{};             ///< Of the criteria's message.
  survivability_result<T> survival{};                        ///< The verdicts on the criteria.
  double confidence = default_confidence;                    ///< Of each `sampled_mean`.
};

} // namespace netrel
