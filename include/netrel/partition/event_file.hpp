// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/flatten.hpp>
#include <netrel/io/file.hpp>
#include <netrel/partition/detail/event_format.hpp>
#include <netrel/partition/event_partition.hpp>

#include <cstddef>
#include <filesystem>
#include <string>
#include <system_error>
#include <utility>

namespace netrel {

/// Writes `events` to `file` in a versioned text format, whole or not at all: a file that was there
/// stays until the new one is complete. Linear time. Throws `file_error`.
inline void save_events(const std::filesystem::path& file, const event_partition& events) {
  const auto check_size = [&](std::size_t bytes) {
    if (bytes > io::max_file_bytes)
      throw file_error(file.string(), 0,
                       "there are too many events for a file that can be read back");
  };
  check_size(detail::partition::listed_bytes(events.flat()));
  const std::string text = detail::partition::format_events(events.flat());
  check_size(text.size());
  io::write_file(file, text);
}

/// Reads from `file` events that were saved for the graph `g` and the question `asked`; `model`
/// gives the directions of a mixed graph. Linear time. Throws `file_error` if the file is damaged,
/// is of a later version, or belongs to another topology or question, and `limit_error` if a limit
/// of `options` is reached.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] event_partition load_events(const std::filesystem::path& file, const G& g,
                                          const Q& asked, const M& model,
                                          const netrel::options& options = {}) {
  const detail::budget limits(options);
  const auto posed = detail::flatten(g, asked, model);
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(file, no_size); !no_size) // text, and events
    limits.require(detail::partition::loading_task, 2 * static_cast<std::size_t>(size));
  const io::text_file text = io::read_text(file);
  detail::partition::event_lists events = detail::partition::event_parser(text, limits).parse();
  if (const auto fault = detail::partition::difference(events.space.graph, posed.net.graph))
    throw file_error(text.name, 0, *fault);
  if (events.space.ask != posed.ask)
    throw file_error(text.name, 0, "the events answer another question: other terminals or hops");
  return event_partition(std::move(events));
}

} // namespace netrel
