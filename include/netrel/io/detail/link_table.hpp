// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/csv.hpp>
#include <netrel/io/detail/direction.hpp>
#include <netrel/io/detail/element_rows.hpp>
#include <netrel/io/detail/ends.hpp>
#include <netrel/io/detail/headerless.hpp>
#include <netrel/io/detail/link_counts.hpp>
#include <netrel/io/detail/preamble.hpp>
#include <netrel/io/detail/service.hpp>
#include <netrel/io/detail/spellings.hpp>
#include <netrel/io/detail/stray_rows.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// Whether the cells name two ends, or else a figure and two more columns.
[[nodiscard]] inline bool heads_links(const std::vector<std::string>& names) {
  const auto plainly_opposite = [](const std::string& a, const std::string& b) {
    return are_opposite(a, b, true);
  };
  return !end_pairs(names).empty() ||
         std::adjacent_find(names.begin(), names.end(), plainly_opposite) != names.end() ||
         (names.size() > 2 && std::any_of(names.begin(), names.end(), names_a_figure));
}

class link_table_reader {
public:
  link_table_reader(const io::text_file& file, const io::read_settings& settings)
      : settings_(&settings), comments_(file.text), net_(file.name) {
    using namespace io::headings;
    refuse_multiline_adjacency(file);
    const std::string first = heading(settings.source_column).key;
    const std::string second = heading(settings.target_column).key;
    io::table_layout layout{{source, target}, {source, target, p}};
    if (!comments_.konect_kind().empty())
      layout.without_header.back() = "weight";
    if (!first.empty() || !second.empty()) {
      layout = {{first, second}};
      std::erase(layout.keys, "");
    }
    found_table found = read_table(file, layout, heads_links);
    rows_ = std::move(found.rows);
    has_header_ = found.has_header;
    skipped_.resize(rows_.size());
    titles_ = std::move(found.above);
  }

  [[nodiscard]] io::network read() && {
    if (rows_.size() == 0)
      throw file_error(net_.file(), 0, "the table has no links");
    if (!has_header_)
      check_headerless();
    if (!comments_.tibble().empty())
      check_tibble();
    ends_ = end_chooser(rows_, net_.warnings).choose(*settings_);
    directed_ = rows_.find(io::headings::directed);
    element_ = rows_.find("element");
    std::vector<std::size_t> nodes = find_node_rows();
    if (nodes.empty()) // rows of nodes mark a file that a program wrote
      stray_finder(rows_, ends_, net_.warnings).mark(skipped_);
    mark_idle_rows(nodes);
    const std::vector<std::size_t> links = add_elements(nodes);
    if (net_.node_count() == 0)
      throw file_error(net_.file(), 0, "the table has no links" + first_warning());
    note_roles();
    if (nodes.empty()) {
      tidy_decimal_names(net_);
      warn_of_lists(net_);
      warn_of_converted_names(net_);
    } else {
      describe_nodes(net_, rows_, *ends_.source, nodes);
    }
    const bool has_direction = directed_ != nullptr;
    move_columns(links, !nodes.empty());
    if (nodes.empty()) { // what a program wrote reads back as it was
      if (!has_direction)
        find_direction();
      warn_of_repeats(net_);
      warn_of_hidden_links(net_);
    }
    return std::move(net_);
  }

private:
  [[nodiscard]] std::string first_warning() const {
    return net_.warnings.empty() ? "" : ": " + net_.warnings.begin()->message();
  }

  void find_direction() {
    const std::size_t taken = net_.taken_columns.size();
    honour_direction(net_, *settings_, true);
    if (const std::string_view hint = comments_.hint_of_direction();
        !hint.empty() && !comments_.says_directed() && net_.taken_columns.size() == taken &&
        !settings_->directed && !settings_->undirected && !settings_->merge_opposite)
      net_.warn("direction-comment", 0,
                "the links are read as undirected, but a comment says " + cite(hint),
                "give --directed or --undirected");
  }

  /// R prints only the first rows of a long tibble, and three digits of each number.
  void check_tibble() {
    if (!comments_.tibble().starts_with("A tibble: " + std::to_string(rows_.size()) + ' '))
      throw file_error(net_.file(), 1,
                       "R has printed only some rows of this tibble; save it with write.csv");
    if (chance_sources(rows_).any())
      net_.warn("tibble", 1, "R prints a tibble's numbers rounded to three digits",
                "save it with write.csv");
  }

  void check_headerless() {
    const headerless_check check(rows_, net_.warnings);
    check.run(skipped_);
    check.check_titles(titles_);
    if (comments_.konect_kind() == "bip")
      net_.warn("bipartite", 1,
                "KONECT numbers the two sides of a bipartite graph apart, but equal numbers are "
                "read as one node",
                "give the nodes of one side other names");
    if (rows_.has("p"))
      doubt_unnamed(rows_, check.doubt_about_third(titles_));
  }

  [[nodiscard]] bool is_node_row(std::size_t row) const {
    return element_ != nullptr && element_->text(row) == "node" && ends_.target->text(row).empty();
  }

  /// A place for each row's node, or none if no row describes one.
  [[nodiscard]] std::vector<std::size_t> find_node_rows() const {
    for (std::size_t row = 0; element_ != nullptr && row < rows_.size(); ++row)
      if (is_node_row(row))
        return std::vector<std::size_t>(rows_.size(), no_row);
    return {};
  }

  void mark_idle_rows(const std::vector<std::size_t>& nodes) {
    for (std::size_t row = 0; row < nodes.size(); ++row)
      skipped_[row] = is_node_row(row);
    mark_idle_links(rows_, settings_->out_of_service, nodes.empty(), skipped_, net_.warnings);
  }

  /// Returns each row's link, and sets each row's node in `nodes`.
  [[nodiscard]] std::vector<std::size_t> add_elements(std::vector<std::size_t>& nodes) {
    const bool one_way = settings_->directed || comments_.says_directed();
    std::optional<direction_column> ways;
    if (directed_ != nullptr)
      ways.emplace(*directed_);
    std::vector<std::size_t> links(rows_.size(), no_row);
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const std::size_t line = rows_.line(row);
      if (is_node_row(row))
        nodes[row] = net_.add_node(name_in(rows_, *ends_.source, row), line);
      if (skipped_[row])
        continue;
      const std::size_t from = net_.add_node(name_in(rows_, *ends_.source, row), line);
      const std::size_t to = net_.add_node(name_in(rows_, *ends_.target, row), line);
      links[row] = net_.add_link(from, to, one_way, line);
      const std::optional<way> leads = ways ? (*ways)(row) : way::unsaid;
      if (!leads)
        throw directed_->fault(row, cite(directed_->text(row)) + " is neither true nor false");
      set_way(net_, links[row], *leads);
    }
    return links;
  }

  void note_roles() {
    net_.taken_columns.push_back({"link", ends_.source->name(), "the source"});
    net_.taken_columns.push_back({"link", ends_.target->name(), "the target"});
    if (directed_ != nullptr)
      net_.taken_columns.push_back({"link", directed_->name(), "the direction"});
  }

  void move_columns(const std::vector<std::size_t>& links, bool has_nodes) {
    const bool is_whole = net_.links().size() == rows_.size();
    for (const io::column& each : rows_.columns()) {
      if (ends_.has(&each) || &each == directed_ || (&each == element_ && has_nodes) ||
          each.empty())
        continue;
      if (is_whole)
        net_.link_data[each.name()] = each;
      else
        copy_column(net_.link_data, each, links);
    }
  }

  const io::read_settings* settings_;
  preamble comments_;
  preamble titles_{""}; ///< The comments, and all else above the rows.
  io::network net_;
  io::table rows_;
  bool has_header_ = false;
  std::vector<bool> skipped_;
  end_columns ends_;
  const io::column* directed_ = nullptr;
  const io::column* element_ = nullptr;
};

} // namespace netrel::detail::io
