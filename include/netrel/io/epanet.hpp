// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/records.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <concepts>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

inline constexpr word_syntax epanet_syntax{.comments = ";", .quotes = "\""};

/// The section that a heading such as `[PIPES]` opens; empty if there is none. EPANET 2.0 reads
/// only its first four letters.
[[nodiscard]] inline std::string_view epanet_section(std::string_view heading) {
  constexpr std::size_t letters = 4;
  const std::string start = lowercase(heading.substr(0, letters + 1));
  for (const std::string_view name :
       {"title", "junctions", "reservoirs", "tanks", "pipes", "pumps", "valves", "demands",
        "status", "options", "coordinates", "patterns", "curves", "times"})
    if (start == '[' + std::string(name.substr(0, letters)))
      return name;
  return {};
}

[[nodiscard]] inline bool opens_epanet(const io::text_file& file) {
  word_lines words(file, epanet_syntax);
  if (!words.next() || words.size() != 1)
    return false;
  const std::string section(epanet_section(words[0]));
  return !section.empty() && lowercase(words[0]) == '[' + section + ']';
}

[[nodiscard]] inline bool resembles_epanet(const io::text_file& file) {
  const auto has = [&](std::string_view section) {
    const std::size_t at = file.text.find(section);
    return at != npos && at > 0 && file.text[at - 1] == '\n';
  };
  return has("[JUNCTIONS]") && has("[PIPES]");
}

class epanet_parser {
public:
  /// Sections may come in any order, so this only notes where each starts.
  explicit epanet_parser(const io::text_file& file) : net_(file.name) {
    for (word_lines words(file, epanet_syntax); words.next();) {
      if (!is_heading(words))
        continue;
      const std::string name = lowercase(words[0].substr(1, words[0].find(']') - 1));
      if (name == "end")
        break;
      if (is_one_of(name, "conduits|subcatchments|outfalls"))
        throw words.fault("this is a SWMM model, which is not read; export its links as CSV");
      sections_.emplace_back(epanet_section(words[0]), words.with({}));
    }
  }

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    each_record("options", [&](auto& /*section*/, auto& words) { take_option(words); });
    each_record("junctions|reservoirs|tanks",
                [&](auto& section, auto& words) { take_node(section, words); });
    if (net_.node_count() == 0)
      throw file_error(net_.file(), 0, "the file is no EPANET network: it has no [JUNCTIONS]");
    take_demands();
    take_coordinates();
    each_record("status", [&](auto& /*section*/, auto& words) {
      words.expect_at_least(2, "a link and its status");
      status_[words[0]] = words[words.size() - 1];
    });
    each_record("pipes|pumps|valves",
                [&](auto& section, auto& words) { take_link(section, words, settings.directed); });
    return std::move(net_);
  }

private:
  [[nodiscard]] static bool is_heading(const word_lines& words) {
    return trim(words.text()).starts_with('[');
  }

  void each_record(std::string_view names,
                   std::invocable<const std::string&, const word_lines&> auto take) const {
    for (const auto& [name, start] : sections_)
      if (is_one_of(name, names))
        for (word_lines words = start; words.next() && !is_heading(words);)
          take(name, words);
  }

  void take_option(const word_lines& words) {
    const std::string name = lowercase(words[0]);
    const std::string value = lowercase(words.word(1));
    if (name == "units" || name == "unit") {
      metric_ = is_one_of(value, "lps|lpm|mld|cms|cmh|cmd|si");
      if (!metric_ && !is_one_of(value, "cfs|gpm|mgd|imgd|afd"))
        throw words.fault(cite(words.word(1)) + " is not one of EPANET's flow units");
    } else if (name == "demand" && value.starts_with("mult") &&
               !words.number(2, "a multiplier").is_one()) {
      net_.warn("demand-multiplier", words.line(),
                "the demands are the base demands, without the multiplier " + cite(words[2]),
                "multiply amounts of demand by it, or set it to 1");
    }
  }

  void take_node(const std::string& section, const word_lines& words) {
    const std::size_t node = declare_node(net_, words, words[0]);
    const bool is_junction = section == "junctions";
    demands_.push_back(is_junction && words.size() > 2 ? words.number(2, "a demand") : decimal{});
    set_values(
        net_.node_data, node,
        {{"kind", section.substr(0, section.size() - 1)}, {"supply", is_junction ? "0" : "1"}});
  }

  /// A junction's entries in [DEMANDS] add up, and replace the one in [JUNCTIONS].
  void take_demands() {
    std::vector<bool> replaced(demands_.size());
    each_record("demands", [&](auto& /*section*/, const word_lines& words) {
      words.expect_at_least(2, "a junction and its demand");
      const std::size_t node = declared_node(net_, words, words[0]);
      if (!replaced[node])
        demands_[node] = {};
      replaced[node] = true;
      add_word(demands_[node], words, 1, "a demand");
    });
    for (std::size_t node = 0; node < demands_.size(); ++node)
      set_values(net_.node_data, node, {{"demand", to_text(demands_[node])}});
  }

  void take_coordinates() {
    std::vector<std::pair<std::string_view, std::string_view>> places(net_.node_count());
    each_record("coordinates", [&](auto& /*section*/, const word_lines& words) {
      words.expect_at_least(3, "a node and its two coordinates");
      if (const auto node = net_.find_id(words[0])) // a map may outlive a node
        places[*node] = {words.numeral(1, "a coordinate"), words.numeral(2, "a coordinate")};
    });
    for (std::size_t node = 0; node < places.size(); ++node)
      set_values(net_.node_data, node, {{"x", places[node].first}, {"y", places[node].second}});
  }

  void take_link(const std::string& section, const word_lines& words, bool directed) {
    constexpr std::size_t valve_type = 4;
    constexpr std::size_t pipe_values = 6; // before the minor loss and the status
    words.expect_at_least(3, "a link's id and its two nodes");
    if (!link_ids_.insert(words[0]).second)
      throw words.fault("a second link has the id " + cite(words[0]));
    std::string kind = section.substr(0, section.size() - 1);
    std::string status;
    std::string_view length = "0";
    if (kind == "pipe") {
      length = words.numeral(3, "a length");
      for (std::size_t i = pipe_values; i < words.size(); ++i)
        status = scan_decimal(words[i]) ? status : lowercase(words[i]);
      if (!is_one_of(status, "|open|closed|cv"))
        throw words.fault("a pipe's status is OPEN, CLOSED or CV, not " + cite(status));
      kind = status == "cv" ? "check valve" : kind;
    } else if (kind == "valve") {
      kind = lowercase(words.word(valve_type));
      if (!is_one_of(kind, "prv|psv|pbv|fcv|tcv|gpv|pcv"))
        throw words.fault(cite(words.word(valve_type)) + " is not a type of valve");
    }
    if (const auto set = status_.find(words[0]); set != status_.end())
      status = lowercase(set->second);
    if (kind == "pipe" && status == "closed")
      net_.warn("closed-pipe", words.line(),
                "the pipe " + cite(words[0]) + " is closed at the start, and counts as a link",
                "remove it if it cannot be opened");
    const std::size_t from = declared_node(net_, words, words[1]);
    const std::size_t link =
        net_.add_link(from, declared_node(net_, words, words[2]),
                      directed || is_one_of(kind, "pump|check valve|prv|psv"), words.line());
    set_values(
        net_.link_data, link,
        {{"name", words[0]}, {"kind", kind}, {metric_ ? "length (m)" : "length (ft)", length}});
  }

  io::network net_;
  std::vector<std::pair<std::string, word_lines>> sections_;
  std::vector<decimal> demands_;
  std::map<std::string_view, std::string_view> status_; ///< By a link's id.
  std::set<std::string_view> link_ids_;
  bool metric_ = false;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads an EPANET input file. Junctions have their base `demand`; reservoirs and tanks have a
/// `supply` of 1. Pipes, pumps and valves are links, whatever their initial status. Pumps, check
/// valves, and valves that reduce or sustain pressure lead one way. Takes O(n log n) at most.
/// Throws `file_error`.
[[nodiscard]] inline network parse_epanet(const text_file& file,
                                          const read_settings& settings = {}) {
  return review(detail::io::epanet_parser(file).parse(settings), settings);
}

} // namespace netrel::io
