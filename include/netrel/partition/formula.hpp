// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/partition/event_partition.hpp>

#include <cstddef>
#include <ostream>
#include <string>

namespace netrel {

enum class formula_notation {
  text, ///< `q1*p2`, which most languages and algebra systems read.
  latex ///< `q_{1} p_{2}`, with the alignment marks of an `align*` environment.
};

namespace detail::partition {

/// Spells events as products.
class term_writer {
public:
  term_writer(const layout& shape, formula_notation notation)
      : shape_(&shape), lumps_(shape), latex_(notation == formula_notation::latex) {}

  [[nodiscard]] std::string operator()(const dynamic_event& event) const {
    std::string term;
    for (id i = 0; i < count(lumps_.heads); ++i)
      if (lumps_.heads[i] == no_id)
        multiply(term, factor(event, i));
    for (id node = 0; node < count(lumps_.members); ++node)
      multiply(term, bundle_factor(event, node));
    return term.empty() ? "1" : term;
  }

private:
  [[nodiscard]] std::string symbol(char letter, id index) const {
    const std::string number = std::to_string(index + 1);
    return letter + (latex_ ? "_{" + number + "}" : number);
  }

  /// Empty for 1.
  [[nodiscard]] std::string factor(const dynamic_event& event, id i) const {
    if (event[i] == element_state::free)
      return {};
    const bool up = event[i] == element_state::up;
    const element& e = shape_->elements[i];
    if (e.link == no_id)
      return symbol(up ? 'P' : 'Q', e.node);
    return symbol(up ? 'p' : 'q', e.link);
  }

  [[nodiscard]] std::string bundle_factor(const dynamic_event& event, id node) const {
    std::string links;
    bool any_up = false;
    for (const id i : lumps_.members[node]) {
      multiply(links, factor(event, i));
      any_up = any_up || event[i] == element_state::up;
    }
    if (links.empty())
      return links;
    std::string alive = symbol('P', node);
    multiply(alive, links);
    return any_up ? alive : "(" + symbol('Q', node) + " + " + alive + ")";
  }

  void multiply(std::string& product, const std::string& by) const {
    if (!product.empty() && !by.empty())
      product += latex_ ? ' ' : '*';
    product += by;
  }

  const layout* shape_;
  bundles lumps_;
  bool latex_;
};

} // namespace detail::partition

/// Writes the probability of the success, failure or undecided events as a sum, one event a line.
/// `pN` and `qN` are the chances that link N works and fails, and `PN` and `QN` those of node N,
/// counting from 1 in the graph's order. Nodes that were perfect do not appear.
/// O(events x (nodes + elements)).
inline void write_formula(std::ostream& out, const event_partition& events, outcome kind,
                          formula_notation notation = formula_notation::text) {
  const detail::partition::term_writer spell(events.flat().shape, notation);
  const char* const plus = notation == formula_notation::latex ? " \\\\\n  &+ " : "\n  + ";
  if (events.count(kind) == 0)
    out << '0';
  for (std::size_t i = 0; i < events.count(kind); ++i)
    out << (i == 0 ? "" : plus) << spell(events.event(kind, i));
}

} // namespace netrel
