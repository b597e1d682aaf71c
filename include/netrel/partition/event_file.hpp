// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/io/file.hpp>
#include <netrel/partition/detail/event_format.hpp>
#include <netrel/partition/event_partition.hpp>

#include <filesystem>
#include <string>
#include <utility>

namespace netrel {

/// Writes the events in a versioned text format, whole or not at all: a file that was there stays
/// until the new one is complete. Linear time. Throws `file_error`.
inline void save_events(const std::filesystem::path& file, const event_partition& events) {
  const std::string text = detail::partition::format_events(events.flat());
  if (text.size() > io::max_file_bytes)
    throw file_error(file.string(), 0,
                     "there are too many events for a file that can be read back");
  io::write_file(file, text);
}

/// Reads events that were saved for this graph and this question; the model gives the directions
/// of a mixed graph. Linear time. Throws `file_error` if the file is damaged, is of another
/// version, or belongs to another topology or question.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] event_partition load_events(const std::filesystem::path& file, const G& g,
                                          const Q& asked, const M& model) {
  const auto posed = detail::flatten(g, asked, model);
  const io::text_file text = io::read_text(file);
  detail::partition::event_lists events = detail::partition::event_parser(text).parse();
  if (const auto fault = detail::partition::difference(events.shape.graph, posed.net.graph))
    throw file_error(text.name, 0, *fault);
  if (events.shape.ask != posed.ask)
    throw file_error(text.name, 0, "the events answer another question: other terminals or hops");
  return event_partition(std::move(events));
}

} // namespace netrel
