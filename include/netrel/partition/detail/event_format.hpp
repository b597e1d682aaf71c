// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/pacer.hpp>
#include <netrel/io/detail/word_lines.hpp>
#include <netrel/partition/detail/event_space.hpp>

#include <boost/crc.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The stored form of kept events, as docs/internals/event-file.md describes it.
namespace netrel::detail::partition {

inline constexpr std::size_t newest_version = 2;
inline constexpr const char* loading_task = "loading the events";
inline constexpr std::string_view state_letters = "x10"; // free, up, down
inline constexpr std::string_view role_letters = "elarp";
inline constexpr std::array<std::string_view, 3> goal_names{"reach-all", "reach-any", "connect"};
inline constexpr std::array<std::string_view, 3> list_names{"success", "failure", "undecided"};
inline constexpr std::array<std::string_view, 2> direction_names{"undirected", "directed"};

/// Blanks at the ends of lines, which editors add and remove, do not count.
[[nodiscard]] inline std::string checksum_line(std::string_view text,
                                               const budget& limits = budget()) {
  boost::crc_32_type crc;
  for (pacer pace(limits); !text.empty();) {
    pace.require(loading_task);
    const std::string_view line = text.substr(0, text.find('\n'));
    const std::string_view content = io::trim(line);
    crc.process_bytes(content.data(), content.size());
    crc.process_byte('\n');
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return "crc32 " + std::to_string(crc.checksum());
}

/// The oldest that can hold them, so that as many programs as possible can read them.
[[nodiscard]] inline std::size_t version_for(const event_lists& events) {
  return events.has_fixed_element() || events.made_by == method::dotson_cuts ? 2 : 1;
}

/// What the lines of the three lists take.
[[nodiscard]] inline std::size_t listed_bytes(const event_lists& events) {
  std::size_t lines = 0;
  for (const packed_events& list : events.lists)
    lines += list.size();
  return lines * (events.space.elements.size() + 2);
}

inline void append_event(std::string& text, const dynamic_event& event) {
  const std::size_t first = text.size() + 1;
  text.append(event.size() + 1, ':').push_back('\n');
  for (std::size_t i = 0; i < event.size(); ++i)
    text[first + i] = state_letters[static_cast<std::size_t>(event[i])];
}

[[nodiscard]] inline std::string format_events(const event_lists& events) {
  const event_space& space = events.space;
  std::string text;
  const auto line = [&](std::string_view first, std::string_view rest) {
    text.append(first).append(" ").append(rest).append("\n");
  };
  const auto number = [](std::size_t n) { return n == no_id ? "-" : std::to_string(n); };
  const auto nodes = [&](std::string_view key, const std::vector<id>& list) {
    text += key;
    for (const id node : list)
      text += ' ' + number(node);
    text += '\n';
  };
  line("netrel-events", number(version_for(events)));
  line("method", name_of(events.made_by));
  std::string letters;
  for (const node_role role : space.roles)
    letters += static_cast<char>(role);
  line("nodes", letters);
  line("links", number(space.graph.links.size()));
  for (const link& l : space.graph.links)
    line(direction_names.at(l.directed ? 1 : 0), number(l.from) + ' ' + number(l.to));
  line("question", goal_names.at(static_cast<std::size_t>(space.ask.kind)));
  nodes("sources", space.ask.sources);
  nodes("targets", space.ask.targets);
  line("max-hops", number(space.ask.max_hops.value_or(no_id)));
  line("elements", number(space.elements.size()));
  for (const element& e : space.elements)
    line(number(e.link), number(e.node));
  if (version_for(events) > 1)
    append_event(text += "fixed ", events.fixed);
  constexpr std::size_t other_lines = 128;
  text.reserve(text.size() + listed_bytes(events) + other_lines);
  dynamic_event event(space.elements.size());
  for (std::size_t kind = 0; kind < list_names.size(); ++kind) {
    line(list_names.at(kind), std::to_string(events.lists.at(kind).size()));
    for (std::size_t i = 0; i < events.lists.at(kind).size(); ++i) {
      events.lists.at(kind).read(i, event);
      append_event(text, event);
    }
  }
  text += checksum_line(text) + '\n';
  return text;
}

class event_parser {
public:
  /// Keeps references to both.
  event_parser(const io::text_file& file, const budget& limits)
      : file_(&file), limits_(&limits), pace_(limits), words_(file) {}

  [[nodiscard]] event_lists parse() && {
    const std::size_t version = read_version();
    verify_checksum();
    events_.made_by = static_cast<method>(one_of(method_names, field("method")));
    read_network();
    read_question();
    read_elements();
    events_.fixed = dynamic_event(events_.space.elements.size());
    if (version > 1)
      read_event(field("fixed"), events_.fixed);
    for (std::size_t kind = 0; kind < list_names.size(); ++kind)
      events_.lists.at(kind) = read_list(list_names.at(kind));
    return std::move(events_);
  }

private:
  [[nodiscard]] std::size_t read_version() {
    if (!words_.next() || words_[0] != "netrel-events" || words_.size() != 2)
      throw file_error(file_->name, 0, "this is not a file of saved events");
    const std::size_t version = words_.whole(1, "a version");
    if (version == 0 || version > newest_version)
      throw words_.fault("the events are in version " + std::string(words_[1]) +
                         " of the format, and this netrel reads versions 1 to " +
                         std::to_string(newest_version));
    return version;
  }

  void verify_checksum() const {
    const std::string_view text = io::trim(file_->text);
    const std::size_t last = text.rfind('\n') + 1;
    if (text.substr(last) != checksum_line(text.substr(0, last), *limits_))
      throw file_error(file_->name, 0, "the file was changed or cut short: its checksum is wrong");
  }

  void read_network() {
    event_space& space = events_.space;
    for (const char letter : field("nodes"))
      space.roles.push_back(static_cast<node_role>(role_letters[one_of(role_letters, letter)]));
    space.graph.node_count = count(space.roles);
    for (std::size_t left = size_of("links"); left > 0; --left) {
      next_line(3, "a link");
      space.graph.links.push_back({below(1, space.graph.node_count),
                                   below(2, space.graph.node_count),
                                   one_of(direction_names, words_[0]) == 1});
    }
  }

  void read_question() {
    query& ask = events_.space.ask;
    ask.kind = static_cast<goal>(one_of(goal_names, field("question")));
    ask.sources = read_nodes("sources");
    ask.targets = read_nodes("targets");
    if (field("max-hops") != "-")
      ask.max_hops = words_.whole(1, "a number of hops");
  }

  [[nodiscard]] std::vector<id> read_nodes(std::string_view key) {
    seek(key);
    std::vector<id> nodes;
    for (std::size_t i = 1; i < words_.size(); ++i)
      nodes.push_back(below(i, events_.space.graph.node_count));
    return nodes;
  }

  void read_elements() {
    event_space& space = events_.space;
    for (std::size_t left = size_of("elements"); left > 0; --left) {
      next_line(2, "an element");
      const id link = words_[0] == "-" ? no_id : below(0, count(space.graph.links));
      const bool link_alone = link != no_id && words_[1] == "-";
      space.elements.push_back({link, link_alone ? no_id : below(1, space.graph.node_count)});
    }
  }

  [[nodiscard]] packed_events read_list(std::string_view key) {
    dynamic_event event(events_.space.elements.size());
    packed_events list(event.size());
    const std::string meaning = "an event";
    for (std::size_t left = size_of(key); left > 0; --left) {
      next_line(1, meaning);
      read_event(words_[0], event);
      list.push_back(event);
    }
    return list;
  }

  void read_event(std::string_view states, dynamic_event& event) const {
    if (states.size() != event.size() + 1)
      throw words_.fault("the event does not have one state for each element");
    for (std::size_t i = 0; i < event.size(); ++i)
      event.set(i, static_cast<element_state>(one_of(state_letters, states[i + 1])));
  }

  void next_line(std::size_t size, const std::string& meaning) {
    pace_.require(loading_task);
    words_.next();
    words_.expect(size, meaning);
  }

  void seek(std::string_view key) {
    if (!words_.next() || words_[0] != key)
      throw words_.fault("expected " + io::cite(key));
  }

  [[nodiscard]] std::string_view field(std::string_view key) {
    seek(key);
    words_.expect(2, "a key and its value");
    return words_[1];
  }

  [[nodiscard]] std::size_t size_of(std::string_view key) {
    static_cast<void>(field(key));
    return words_.whole(1, "a count");
  }

  [[nodiscard]] id below(std::size_t word, id bound) const {
    const std::size_t value = words_.whole(word, "the number of a node or a link");
    if (value >= bound)
      throw words_.fault("there is no node or link " + std::to_string(value));
    return static_cast<id>(value);
  }

  template <std::ranges::random_access_range Choices>
  [[nodiscard]] std::size_t one_of(const Choices& choices,
                                   std::ranges::range_value_t<Choices> given) const {
    const auto found = std::find(choices.begin(), choices.end(), given);
    if (found == choices.end())
      throw words_.fault("the line holds something that the format does not have");
    return static_cast<std::size_t>(found - choices.begin());
  }

  const io::text_file* file_;
  const budget* limits_;
  pacer pace_;
  io::word_lines words_;
  event_lists events_;
};

} // namespace netrel::detail::partition
