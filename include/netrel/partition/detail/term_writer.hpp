// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/event.hpp>
#include <netrel/partition/detail/event_space.hpp>

#include <cstddef>
#include <string>
#include <string_view>

namespace netrel::detail::partition {

/// Spells the events of one list as the terms of a sum.
class term_writer {
public:
  /// Keeps a reference to `events`.
  term_writer(const event_lists& events, std::size_t list, bool latex)
      : events_(&events), list_(&events.lists.at(list)), lumps_(events.space), latex_(latex),
        event_(events.space.elements.size()) {}

  /// The term of event `index`, after the sign that joins it to those before.
  [[nodiscard]] std::string operator()(std::size_t index) {
    list_->read(index, event_);
    std::string product;
    for (id i = 0; i < count(lumps_.heads); ++i)
      if (lumps_.heads[i] == no_id && appears(i))
        multiply(product, factor(i));
    for (id node = 0; node < count(lumps_.members); ++node)
      if (!lumps_.members[node].empty())
        multiply(product, bundle_factor(node));
    const char* const plus = latex_ ? " \\\\\n  &+ " : "\n  + ";
    return (index == 0 ? "" : plus) + (product.empty() ? "1" : product);
  }

private:
  [[nodiscard]] bool appears(id i) const { return event_[i] != events_->fixed[i]; }

  [[nodiscard]] std::string symbol(char letter, id index) const {
    const std::string number = std::to_string(index + 1);
    return letter + (latex_ ? "_{" + number + "}" : number);
  }

  [[nodiscard]] std::string factor(id i) const {
    const bool up = event_[i] == element_state::up;
    const element& e = events_->space.elements[i];
    if (e.link == no_id)
      return symbol(up ? 'P' : 'Q', e.node);
    return symbol(up ? 'p' : 'q', e.link);
  }

  /// Empty for 1.
  [[nodiscard]] std::string bundle_factor(id node) const {
    std::string links;
    bool any_up = false;
    for (const id i : lumps_.members[node])
      if (appears(i)) {
        multiply(links, factor(i));
        any_up = any_up || event_[i] == element_state::up;
      }
    if (links.empty())
      return links;
    std::string alive = symbol('P', node);
    multiply(alive, links);
    return any_up ? alive : "(" + symbol('Q', node) + " + " + alive + ")";
  }

  void multiply(std::string& product, std::string_view by) const {
    if (!product.empty() && !by.empty())
      product += latex_ ? ' ' : '*';
    product += by;
  }

  const event_lists* events_;
  const packed_events* list_;
  bundles lumps_;
  bool latex_;
  dynamic_event event_;
};

} // namespace netrel::detail::partition
