// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/event.hpp>
#include <netrel/partition/detail/evaluate.hpp>
#include <netrel/partition/settings.hpp>

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace netrel {

/// What one position of an event stands for: a link, a node, or an equivalent link, which is up
/// when both the link and the node that it leads to are. Each is given by its place in the order
/// in which the graph lists them.
struct event_element {
  std::optional<std::size_t> link{};
  std::optional<std::size_t> node{};

  friend bool operator==(const event_element&, const event_element&) = default;
};

/// Disjoint events that together cover every state of a network, each known to succeed, known to
/// fail, or undecided. It holds the topology and the question, but no probabilities.
class event_partition {
public:
  /// Made by the partition methods and by `load_events`.
  explicit event_partition(detail::partition::event_lists lists) : lists_(std::move(lists)) {}

  [[nodiscard]] std::size_t count(outcome kind) const { return list(kind).size(); }

  /// Whether no event is undecided, so that the sums are exact.
  [[nodiscard]] bool complete() const { return count(outcome::undecided) == 0; }

  /// Throws `std::out_of_range` unless `index < count(kind)`.
  [[nodiscard]] dynamic_event event(outcome kind, std::size_t index) const {
    if (index >= count(kind))
      throw std::out_of_range("there is no such event");
    dynamic_event found(lists_.shape.elements.size());
    list(kind).read(index, found);
    return found;
  }

  /// One for each position of an event. Links that lie on no path that counts may be left out.
  [[nodiscard]] std::vector<event_element> elements() const {
    std::vector<event_element> described;
    for (const auto [link, node] : lists_.shape.elements) {
      event_element& next = described.emplace_back();
      if (link != detail::no_id)
        next.link = link;
      if (node != detail::no_id &&
          (!next.link || lists_.shape.roles[node] == detail::partition::node_role::lumped))
        next.node = node;
    }
    return described;
  }

  /// The reliability, or its bounds, for other probabilities in any scalar. Throws `input_error`
  /// if `g` has another topology. A node that was perfect when the events were made may now fail
  /// if it is indispensable or all of its links are directed; otherwise that throws
  /// `unsupported_question`. O(events x elements).
  template <Graph G, FailureModelFor<G> M>
  [[nodiscard]] result<scalar_t<M>> evaluate(const G& g, const M& model) const {
    return detail::partition::evaluate(
        lists_, detail::flatten_network(g, detail::indexed_graph<G>(g), model));
  }

  /// The flat form, for the library's own use.
  [[nodiscard]] const detail::partition::event_lists& flat() const noexcept { return lists_; }

  friend bool operator==(const event_partition&, const event_partition&) = default;

private:
  [[nodiscard]] const detail::packed_events& list(outcome kind) const {
    return lists_.lists.at(static_cast<std::size_t>(kind));
  }

  detail::partition::event_lists lists_;
};

} // namespace netrel
