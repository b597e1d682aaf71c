// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/words.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The ways in which a column says which way a link leads.
namespace netrel::detail::io {

enum class way { unsaid, forward, backward, both };

/// `->`, `<=>`, `--` and their like.
[[nodiscard]] inline std::optional<way> way_of_arrow(std::string_view cell) {
  if (is_one_of(cell, "->|-->|=>|==>|>|\u2192|\u27F6|\u21D2"))
    return way::forward;
  if (is_one_of(cell, "<-|<--|<=|<|\u2190|\u27F5"))
    return way::backward;
  if (is_one_of(cell, "-|--|---|<->|<-->|<=>|<>|=|\u2013|\u2014|\u2194|\u21D4|\u21C4"))
    return way::both;
  return std::nullopt;
}

[[nodiscard]] inline std::optional<way> way_of_words(std::string_view cell) {
  if (const auto arrow = way_of_arrow(cell))
    return arrow;
  if (cell.find("<->") != npos || cell.find("<>") != npos || cell.find("\u2194") != npos)
    return way::both;
  const std::string text = squeezed(cell);
  if (is_one_of(text, "directed|oneway|1way|unidirectional|unidir|uni|simplex|forward|fwd|ft|"
                      "fromto|ab|atob|az|gerichtet|sensunique"))
    return cell.find('<') == npos ? way::forward : way::backward;
  if (is_one_of(text, "backward|backwards|back|reverse|reversed|rev|tf|tofrom|ba|btoa|za"))
    return cell.find('<') == npos ? way::backward : way::forward;
  if (is_one_of(text, "undirected|mutual|twoway|2way|both|bothways|bothdirections|bidirectional|"
                      "bidirected|bidir|bi|b|duplex|fullduplex|halfduplex|reversible|ungerichtet"))
    return way::both;
  return std::nullopt;
}

/// Nothing if the cell is neither true nor false. A tick is true.
[[nodiscard]] inline std::optional<bool> truth_of(std::string_view cell) {
  if (is_one_of(lowercase(cell), "x|\u2713|\u2714|oui|si"))
    return true;
  try {
    return io::parse_flag(cell);
  } catch (const input_error&) {
    return std::nullopt;
  }
}

class direction_column {
public:
  /// In a table, cells such as `one-way` tell under any heading.
  explicit direction_column(const io::column& values, bool is_table = false) : values_(&values) {
    std::vector<word> words = words_of(values.name());
    std::erase_if(words, [](const word& w) {
      return w.bracketed || is_one_of(w.text, "is|link|edge|flow|traffic|data|flag");
    });
    const std::string key = joined(words);
    if (is_one_of(key, io::headings::directed) ||
        is_one_of(key, "unidirectional|directional|simplex|1way"))
      kind_ = kind::one_way_flag;
    else if (is_one_of(
                 key,
                 "bidirectional|bidirected|bidir|twoway|2way|bothways|bothdirections|undirected"))
      kind_ = kind::two_way_flag;
    else if (is_one_of(key, "direction|directionality|directionalty|dir|richtung|sens|sentido"))
      kind_ = kind::direction;
    else if (is_one_of(key, "duplex|symmetric|reversible|reciprocal"))
      kind_ = kind::hint;
    else if (key == "reversecost")
      kind_ = kind::cost_back;
    else if (is_one_of(key, "type|kind|mode"))
      kind_ = kind::type;
    else if (is_table)
      kind_ = kind::any;
  }

  [[nodiscard]] bool is_candidate() const noexcept { return kind_ != kind::other; }
  /// Whether the heading alone says that the column is about direction.
  [[nodiscard]] bool is_certain() const noexcept { return kind_ >= kind::hint; }
  [[nodiscard]] bool marks_two_way() const noexcept { return kind_ == kind::two_way_flag; }

  /// Nothing if the cell is not understood.
  [[nodiscard]] std::optional<way> operator()(std::size_t row) {
    const std::string_view cell = values_->text(row);
    if (cell.empty())
      return way::unsaid;
    const auto seen = std::find_if(known_.begin(), known_.end(),
                                   [&](const auto& each) { return each.first == cell; });
    if (seen != known_.end())
      return seen->second;
    const std::optional<way> found = read(cell);
    if (found && known_.size() < most_remembered)
      known_.emplace_back(cell, *found);
    return found;
  }

private:
  enum class kind { other, any, type, hint, one_way_flag, two_way_flag, direction, cost_back };
  static constexpr std::size_t most_remembered = 16;

  [[nodiscard]] std::optional<way> read(std::string_view cell) const {
    if (kind_ == kind::cost_back) // pgRouting's, which is negative where there is no way back
      return cell.starts_with('-') ? way::forward : way::unsaid;
    if (kind_ <= kind::hint) {
      const std::string text = squeezed(cell);
      if (is_one_of(text, "directed|undirected|oneway|twoway|unidirectional|bidirectional") ||
          (kind_ != kind::any && is_one_of(text, "mutual|simplex|duplex|fullduplex|halfduplex")) ||
          is_one_of(cell, "->|<-|<->|\u2192|\u2190|\u2194"))
        return way_of_words(cell);
      // `Symmetric` may speak of the bandwidth, so a no is only told.
      return kind_ == kind::hint && truth_of(cell) != false ? std::optional(way::unsaid)
                                                            : std::nullopt;
    }
    if (kind_ == kind::one_way_flag && cell == "-1") // OpenStreetMap's
      return way::backward;
    if (const auto said = way_of_words(cell); said || kind_ == kind::direction)
      return said;
    const auto truth = truth_of(cell);
    return !truth ? std::nullopt
                  : std::optional(*truth == marks_two_way() ? way::both : way::forward);
  }

  const io::column* values_;
  kind kind_ = kind::other;
  std::vector<std::pair<std::string_view, way>> known_;
};

inline void set_way(io::network& net, std::size_t index, way leads) {
  if (leads == way::backward)
    net.reverse_link(index);
  if (leads != way::unsaid)
    net.set_directed(index, leads != way::both);
}

/// Each link's way by a column, or none if a cell is not understood, which may get a warning.
[[nodiscard]] inline std::vector<way> ways_in(io::network& net, const io::column& values,
                                              bool is_settled, bool is_table) {
  direction_column read(values, is_table);
  std::vector<way> ways;
  for (std::size_t row = 0; read.is_candidate() && row < net.links().size(); ++row) {
    const std::optional<way> leads = read(row);
    const std::string_view cell = values.text(row);
    if (!leads) {
      const bool is_compass = is_one_of(squeezed(cell), "n|s|e|w|ne|nw|se|sw|nb|sb|eb|wb|north|"
                                                        "south|east|west");
      if (!is_settled && !is_compass &&
          (read.is_certain() || std::count(ways.begin(), ways.end(), way::forward) > 0))
        net.warn("direction-unknown", values.line(row),
                 "column " + cite(values.name()) + " is not read, because " + cite(cell) +
                     " is no known direction",
                 "write one-way or two-way, or give --directed or --undirected");
      return {};
    }
    if (*leads == way::unsaid && read.marks_two_way() && !is_settled)
      net.warn("direction-empty", net.link_data.line(row),
               "column " + cite(values.name()) +
                   " is empty here, so the link keeps the file's direction",
               "write yes or no, or give --directed or --undirected");
    ways.push_back(*leads);
  }
  return ways;
}

/// Directs the links as the first column that tells says, and takes that column if it changes
/// anything. A graph format has its own way to say this, so there a change gets a warning.
inline void honour_direction(io::network& net, const io::read_settings& settings, bool is_table) {
  for (const io::column& values : net.link_data.columns()) {
    if (values.empty() || (!is_table && values.name() == "dir")) // DOT's reader sees to its own
      continue;
    const std::vector<way> ways =
        ways_in(net, values, settings.directed || settings.undirected, is_table);
    if (std::all_of(ways.begin(), ways.end(), [](way leads) { return leads == way::unsaid; }))
      continue;
    const auto changes = [&](const io::link& l) {
      const way leads = ways[l.index];
      return leads == way::backward || (leads != way::unsaid && l.directed == (leads == way::both));
    };
    const auto changed = std::find_if(net.links().begin(), net.links().end(), changes);
    const bool is_overruled = settings.undirected || settings.merge_opposite;
    if (changed == net.links().end() && !is_overruled && !is_table)
      return;
    if (changed != net.links().end() && !is_table && !is_overruled)
      net.warn("direction-attribute", values.line(changed->index),
               "the attribute " + cite(values.name()) + " overrules the graph's own direction",
               "make the two agree, or give --undirected or --merge-opposite");
    for (std::size_t index = 0; index < ways.size(); ++index)
      set_way(net, index, ways[index]);
    net.taken_columns.push_back({"link", values.name(), "the direction"});
    net.link_data.remove(values);
    return;
  }
}

} // namespace netrel::detail::io
