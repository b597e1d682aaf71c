// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>
#include <netrel/partition/detail/term_writer.hpp>
#include <netrel/partition/event_partition.hpp>

#include <cstddef>
#include <ostream>
#include <string>

namespace netrel {

/// How a formula is spelled.
enum class formula_notation {
  text, ///< `q1*p2`, which most languages and algebra systems read.
  latex ///< `q_{1} p_{2}`, with the alignment marks of an `align*` environment.
};

/// Writes to `out` the probability of the `events` of one `kind` as a sum, one event a line.
/// `pN` and `qN` are the chances that link N works and fails, and `PN` and `QN` those of node N,
/// counting from 1 in the graph's order. Fixed elements, and nodes that were perfect, do not
/// appear. O(events x (nodes + elements)). It throws only what `out` does.
inline void write_formula(std::ostream& out, const event_partition& events, outcome kind,
                          formula_notation notation = formula_notation::text) {
  detail::partition::term_writer term(events.flat(), static_cast<std::size_t>(kind),
                                      notation == formula_notation::latex);
  if (events.count(kind) == 0)
    out << '0';
  for (std::size_t i = 0; i < events.count(kind); ++i)
    out << term(i);
}

/// A formula, or as much of it as the limits allowed. Any leading part is a lower bound.
struct formula_text {
  std::string text{};                          ///< The sum.
  std::size_t terms = 0;                       ///< How many events it has.
  stop_reason stopped = stop_reason::finished; ///< The limit that left the others out.
};

/// The sum that `write_formula` writes, at the same cost, up to the term at which a limit of
/// `options` is reached. The text may take a twelfth of the memory limit, which leaves room for the
/// events, a second formula, and the copies that printing makes. Throws `input_error` for bad
/// options, and never for a limit.
[[nodiscard]] inline formula_text to_formula(const event_partition& events, outcome kind,
                                             formula_notation notation = formula_notation::text,
                                             const netrel::options& options = {}) {
  constexpr std::size_t memory_shares = 12;
  const detail::budget limits(options);
  const std::size_t room = limits.memory_limit() / memory_shares;
  detail::pacer pace(limits);
  detail::partition::term_writer term(events.flat(), static_cast<std::size_t>(kind),
                                      notation == formula_notation::latex);
  formula_text sum;
  for (; sum.terms < events.count(kind); ++sum.terms) {
    const std::string next = term(sum.terms);
    sum.stopped = sum.text.size() + next.size() > room
                      ? stop_reason::memory_limit
                      : pace.exhausted().value_or(stop_reason::finished);
    if (sum.stopped != stop_reason::finished)
      break;
    sum.text += next;
  }
  if (sum.terms == 0)
    sum.text = '0';
  return sum;
}

} // namespace netrel
