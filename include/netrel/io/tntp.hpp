// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/records.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

inline constexpr word_syntax tntp_syntax{.comments = "~", .blanks = ";"};

[[nodiscard]] inline bool opens_tntp(const io::text_file& file) {
  word_lines words(file, tntp_syntax);
  if (const std::string_view text = trim(file.text); text.starts_with('~'))
    if (lowercase(trim(text.substr(1)).substr(0, 4)) == "init") // the heading, with no metadata
      return true;
  return words.next() && is_one_of(lowercase(words[0]) + ' ' + lowercase(words.word(1)),
                                   "<number of|<first thru|<original header>");
}

class tntp_parser {
public:
  explicit tntp_parser(const io::text_file& file) : file_(&file), net_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    for (word_lines words(*file_, tntp_syntax); words.next_line();) {
      if (rows_.empty())
        note_length_unit(lowercase(words.text()));
      if (words.word(0).starts_with('<')) {
        take_metadata(words);
      } else if (words.size() > 0) {
        words.expect_at_least(2, "a link's two nodes");
        rows_.push_back(words);
      }
    }
    if (rows_.empty())
      throw file_error(file_->name, 0, "the file has no links");
    add_nodes();
    if (links_.line != 0)
      check_link_count(net_, links_.value, rows_.size(), links_.line);
    const std::set<std::size_t> closed = zones_to_close(settings);
    for (const word_lines& row : rows_)
      if (!closed.contains(end_of(row, 0)))
        add_link(row);
    return std::move(net_);
  }

private:
  struct count {
    std::size_t value = 0;
    std::size_t line = 0;
  };

  [[nodiscard]] static std::size_t end_of(const word_lines& row, std::size_t i) {
    return row.whole(i, "a node's number");
  }

  /// The format has no unit, but some files name one in their heading.
  void note_length_unit(const std::string& text) {
    const std::size_t open = text.find("length (");
    if (const std::size_t close = text.find(')', open);
        close != npos && close - open < io::max_key_bytes / 2)
      length_ = text.substr(open, close + 1 - open);
  }

  void take_metadata(const word_lines& words) {
    const std::string_view text = trim(words.text());
    const std::size_t close = std::min(text.find('>'), text.size() - 1);
    const std::string name = lowercase(text.substr(0, close + 1));
    const std::string_view rest = text.substr(close + 1);
    const auto value = [&] {
      return count{words.with({trim(rest.substr(0, rest.find('~')))}).whole(0, "a count"),
                   words.line()};
    };
    if (name == "<total od flow>")
      throw words.fault("this is a TNTP table of trips; give the network, named as in X_net.tntp");
    if (name == "<number of nodes>")
      nodes_ = value();
    else if (name == "<number of links>")
      links_ = value();
    else if (name == "<first thru node>")
      first_through_ = value();
  }

  /// Some networks do not number their nodes from 1 to their count.
  void add_nodes() {
    std::map<std::size_t, std::size_t> lines;
    for (const word_lines& row : rows_)
      for (const std::size_t i : {0U, 1U})
        lines.emplace(end_of(row, i), row.line());
    if (lines.begin()->first > 0 && lines.rbegin()->first <= nodes_.value)
      return add_numbered_nodes(net_, nodes_.value, *file_, nodes_.line);
    for (const auto& [number, line] : lines)
      net_.add_node(std::to_string(number), line);
  }

  /// The zones that a path could pass through, and at which none starts.
  [[nodiscard]] std::set<std::size_t> zones_to_close(const io::read_settings& settings) {
    std::map<std::size_t, std::size_t> neighbour;
    std::set<std::size_t> passable; // those with two neighbours
    for (const word_lines& row : rows_)
      for (const std::size_t i : {0U, 1U})
        if (const std::size_t zone = end_of(row, i), other = end_of(row, 1 - i);
            zone < first_through_.value && neighbour.emplace(zone, other).first->second != other)
          passable.insert(zone);
    const std::set<std::string> origins(settings.origins.begin(), settings.origins.end());
    const bool known = !origins.empty() && !settings.undirected && !settings.merge_opposite &&
                       std::all_of(origins.begin(), origins.end(), [&](const std::string& id) {
                         return net_.find_id(id).has_value();
                       });
    if (known) {
      std::erase_if(passable,
                    [&](std::size_t zone) { return origins.contains(std::to_string(zone)); });
      return passable;
    }
    if (!passable.empty())
      net_.warn("zones", first_through_.line,
                "zones carry no through traffic, but paths may pass through zone " +
                    std::to_string(*passable.begin()) + " here",
                "name where paths start, by number, with --from or --from-any, and keep the links' "
                "directions");
    return {};
  }

  void add_link(const word_lines& row) {
    const auto node = [&](std::size_t i) {
      return declared_node(net_, row, std::to_string(end_of(row, i)));
    };
    const std::size_t link = net_.add_link(node(0), node(1), true, row.line());
    const std::array<std::string_view, 3> names{"capacity", length_, "delay"};
    for (std::size_t i = 0; i < names.size() && i + 2 < row.size(); ++i)
      set_values(net_.link_data, link, {{names[i], row[i + 2]}});
  }

  const io::text_file* file_;
  io::network net_;
  std::vector<word_lines> rows_;
  count nodes_;
  count links_;
  count first_through_;
  std::string length_ = "length";
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a TNTP road network: one-way links with `capacity`, `length`, and the free-flow time as
/// `delay`. Zones carry no through traffic, so the links that leave one are left out, unless it is
/// among `settings.origins`. Without origins all links stay, with a warning where that matters.
/// Takes O(n log n). Throws `file_error`.
[[nodiscard]] inline network parse_tntp(const text_file& file, const read_settings& settings = {}) {
  return review(detail::io::tntp_parser(file).parse(settings), settings);
}

} // namespace netrel::io
