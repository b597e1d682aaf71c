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
  std::optional<std::size_t> link{}; ///< Nothing for a node alone.
  std::optional<std::size_t> node{}; ///< Nothing for a link alone.

  /// Whether both stand for the same.
  friend bool operator==(const event_element&, const event_element&) = default;
};

/// Disjoint events that together cover every state of a network that `fixed` allows, each known to
/// succeed, known to fail, or undecided. It holds the topology and the question, but no
/// probabilities.
class event_partition {
public:
  /// Made by the partition methods and by `load_events`.
  explicit event_partition(detail::partition::event_lists lists) : lists_(std::move(lists)) {}

  /// How many events there are of this `kind`.
  [[nodiscard]] std::size_t count(outcome kind) const { return list(kind).size(); }

  /// Whether no event is undecided, so that the sums are exact.
  [[nodiscard]] bool complete() const { return count(outcome::undecided) == 0; }

  /// One event of this `kind`. O(elements). Throws `std::out_of_range` unless
  /// `index < count(kind)`.
  [[nodiscard]] dynamic_event event(outcome kind, std::size_t index) const {
    if (index >= count(kind))
      throw std::out_of_range("there is no such event");
    dynamic_event found(lists_.space.elements.size());
    list(kind).read(index, found);
    return found;
  }

  /// The states that all the events share: those of the elements that
  /// `partition_settings::drop_certain` took as fixed. The other positions are free.
  [[nodiscard]] const dynamic_event& fixed() const noexcept { return lists_.fixed; }

  /// One for each position of an event. Links that lie on no path that counts may be left out.
  [[nodiscard]] std::vector<event_element> elements() const {
    std::vector<event_element> described;
    for (const auto [link, node] : lists_.space.elements) {
      event_element& next = described.emplace_back();
      if (link != detail::no_id)
        next.link = link;
      if (node != detail::no_id &&
          (!next.link || lists_.space.roles[node] == detail::partition::node_role::lumped))
        next.node = node;
    }
    return described;
  }

  /// The reliability, or its bounds, for the probabilities of `model`, in any scalar. If a limit of
  /// `options` is reached, the bounds are those of the events summed so far. O(events x elements).
  ///
  /// Throws `input_error` if `g` has another topology, and `unsupported_question` if a fixed
  /// element is no longer certain. A node that was perfect when the events were made may now fail
  /// if it is indispensable or all of its links are directed and not fixed; otherwise it is refused
  /// likewise.
  template <Graph G, FailureModelFor<G> M>
  [[nodiscard]] result<scalar_t<M>> evaluate(const G& g, const M& model,
                                             const netrel::options& options = {}) const {
    const detail::budget limits(options);
    return detail::partition::evaluate(
        lists_, detail::flatten_network(g, detail::indexed_graph<G>(g), model), limits);
  }

  /// The flat form, for the library's own use.
  [[nodiscard]] const detail::partition::event_lists& flat() const noexcept { return lists_; }

  /// Whether both have the same events, in the same order, from the same method and question.
  friend bool operator==(const event_partition&, const event_partition&) = default;

private:
  [[nodiscard]] const detail::packed_events& list(outcome kind) const {
    return lists_.lists.at(static_cast<std::size_t>(kind));
  }

  detail::partition::event_lists lists_;
};

} // namespace netrel
