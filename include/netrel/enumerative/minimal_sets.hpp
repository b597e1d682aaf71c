// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/element_set.hpp>
#include <netrel/enumerative/detail/cut_lister.hpp>
#include <netrel/enumerative/detail/path_lister.hpp>

#include <concepts>
#include <cstddef>
#include <iterator>
#include <ranges>
#include <utility>
#include <vector>

namespace netrel {

namespace detail::enumerative {

template <class L>
concept Lister = std::movable<L> && requires(L lister) {
  { lister.next(never_give_up) } -> std::same_as<const numbered_set*>;
};

/// A single-pass range of what a lister finds, in the user's descriptors.
template <Graph G, Lister L>
class set_range {
public:
  class iterator {
  public:
    using value_type = element_set<G>;
    using difference_type = std::ptrdiff_t;

    iterator() = default;
    explicit iterator(set_range& range) : range_(&range) {}

    const value_type& operator*() const noexcept { return range_->current_; }
    const value_type* operator->() const noexcept { return &range_->current_; }
    iterator& operator++() {
      range_->fetch();
      return *this;
    }
    void operator++(int) { range_->fetch(); }
    bool operator==(std::default_sentinel_t /*end*/) const noexcept { return range_->ended_; }

  private:
    set_range* range_ = nullptr;
  };

  set_range(indexed_graph<G> index, L lister)
      : index_(std::move(index)), lister_(std::move(lister)) {
    fetch();
  }

  [[nodiscard]] iterator begin() noexcept { return iterator(*this); }
  [[nodiscard]] std::default_sentinel_t end() const noexcept { return {}; }

private:
  void fetch() {
    const numbered_set* found = lister_.next(never_give_up);
    ended_ = found == nullptr;
    if (ended_)
      return;
    current_.links.clear();
    current_.nodes.clear();
    for (const id i : found->links)
      current_.links.push_back(index_.links()[i]);
    for (const id v : found->nodes)
      current_.nodes.push_back(index_.nodes()[v]);
  }

  indexed_graph<G> index_;
  L lister_;
  element_set<G> current_;
  bool ended_ = false;
};

} // namespace detail::enumerative

/// The minimal paths of a two-terminal or any-to-any question, within its hop limit, as a lazy
/// single-pass range of `element_set<G>`. Each lists its links and all its nodes from source to
/// sink. Of `model`, only the directions matter. The range keeps no reference to its arguments.
///
/// The next path takes O(n + m) time, or O(nm) under a hop limit. Throws `unsupported_question` for
/// other questions.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M = uniform<double>>
[[nodiscard]] std::ranges::input_range auto minimal_paths(const G& g, const Q& asked,
                                                          const M& model = M(1)) {
  detail::indexed_graph<G> index(g);
  const auto flat = detail::flatten(g, index, asked, model);
  detail::enumerative::require_one_route(flat.ask, "minimal_paths");
  return detail::enumerative::set_range(std::move(index),
                                        detail::enumerative::path_lister(flat.net.graph, flat.ask));
}

/// The minimal cuts of a two-terminal or any-to-any question, as a range like `minimal_paths`. A
/// cut may hold any link, and the nodes that can fail in `model`; it lists them in the graph's
/// order. If the sinks are out of reach already, the one minimal cut is empty.
///
/// The next cut takes polynomial time. Throws `unsupported_question` for other questions, hop
/// limits and shared risks.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M = uniform<double>>
[[nodiscard]] std::ranges::input_range auto minimal_cuts(const G& g, const Q& asked,
                                                         const M& model = M(1)) {
  detail::indexed_graph<G> index(g);
  const auto flat = detail::flatten(g, index, asked, model);
  detail::enumerative::require_plain_cuts(flat, "minimal_cuts");
  return detail::enumerative::set_range(
      std::move(index),
      detail::enumerative::cut_lister(flat.net.graph, flat.ask,
                                      std::vector(flat.net.graph.links.size(), true),
                                      detail::enumerative::able_to_fail(flat.net.chances.nodes)));
}

} // namespace netrel
