// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/graph.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <type_traits>
#include <vector>

namespace netrel {

/// Who must reach whom.
enum class question_kind {
  two_terminal, ///< The source reaches the sink.
  broadcast,    ///< The source reaches every sink.
  any_to_any,   ///< Some source reaches some sink.
  k_terminal,   ///< Every terminal reaches every other.
  all_terminal  ///< Every node reaches every other.
};

/// What it means for the network to work. Made by the functions below. A terminal must itself be
/// up, and a node reaches itself whenever it is up. The method that takes a question checks it, and
/// throws `input_error` for an empty list or an unknown node.
template <std::copyable Vertex>
struct question {
  using vertex_type = Vertex; ///< How it names nodes.

  /// Which of the five it is.
  question_kind kind = question_kind::all_terminal;
  std::vector<Vertex> sources{};         ///< Empty for K-terminal and all-terminal.
  std::vector<Vertex> targets{};         ///< The sinks, or the terminals of K-terminal.
  std::optional<std::size_t> max_hops{}; ///< Only paths of at most so many links count.

  /// The same question, counting only paths of at most `hops` links.
  [[nodiscard]] question within_hops(std::size_t hops) const {
    return {kind, sources, targets, hops};
  }
};

namespace detail {

/// The vertex type of a question that names no vertex, and so fits every graph.
struct no_vertex {};

template <std::ranges::input_range Range>
[[nodiscard]] std::vector<std::ranges::range_value_t<Range>> to_vector(const Range& range) {
  std::vector<std::ranges::range_value_t<Range>> values;
  std::ranges::copy(range, std::back_inserter(values));
  return values;
}

} // namespace detail

/// A question whose vertices are those of graph type `G`.
template <class Q, class G>
concept QuestionFor = std::same_as<Q, question<typename Q::vertex_type>> &&
    (std::same_as<typename Q::vertex_type, detail::no_vertex> ||
     std::convertible_to<typename Q::vertex_type, vertex_t<G>>);

/// A working path leads from `source` to `sink`.
template <std::copyable Source, std::common_with<Source> Sink>
[[nodiscard]] auto two_terminal(const Source& source, const Sink& sink) {
  using vertex = std::common_type_t<Source, Sink>;
  return question<vertex>{
      question_kind::two_terminal, {static_cast<vertex>(source)}, {static_cast<vertex>(sink)}};
}

/// `source` reaches every one of `sinks`.
template <std::ranges::input_range Range,
          std::convertible_to<std::ranges::range_value_t<Range>> Source>
[[nodiscard]] auto broadcast(const Source& source, const Range& sinks) {
  using vertex = std::ranges::range_value_t<Range>;
  return question<vertex>{
      question_kind::broadcast, {static_cast<vertex>(source)}, detail::to_vector(sinks)};
}

/// The same, for sinks in braces.
template <std::copyable Vertex, std::convertible_to<Vertex> Source>
[[nodiscard]] auto broadcast(const Source& source, std::initializer_list<Vertex> sinks) {
  return netrel::broadcast(source, std::vector<Vertex>(sinks));
}

/// Some one of `sources` reaches some one of `sinks`.
template <std::ranges::input_range Sources, std::ranges::input_range Sinks>
[[nodiscard]] auto any_to_any(const Sources& sources, const Sinks& sinks) {
  return question<std::ranges::range_value_t<Sources>>{
      question_kind::any_to_any, detail::to_vector(sources), detail::to_vector(sinks)};
}

/// The same, for lists in braces.
template <std::copyable Vertex>
[[nodiscard]] auto any_to_any(std::initializer_list<Vertex> sources,
                              std::initializer_list<Vertex> sinks) {
  return question<Vertex>{question_kind::any_to_any, sources, sinks};
}

/// Every one of `terminals` reaches every other.
template <std::ranges::input_range Range>
[[nodiscard]] auto k_terminal(const Range& terminals) {
  return question<std::ranges::range_value_t<Range>>{
      question_kind::k_terminal, {}, detail::to_vector(terminals)};
}

/// The same, for terminals in braces.
template <std::copyable Vertex>
[[nodiscard]] auto k_terminal(std::initializer_list<Vertex> terminals) {
  return question<Vertex>{question_kind::k_terminal, {}, terminals};
}

/// Every node reaches every other.
[[nodiscard]] inline question<detail::no_vertex> all_terminal() {
  return {};
}

} // namespace netrel
