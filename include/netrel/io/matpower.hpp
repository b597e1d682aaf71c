// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/records.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/review.hpp>

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

inline constexpr word_syntax matlab_syntax{
    .comments = "%#", .blanks = ",", .symbols = "[]{}();=", .quotes = "'\""};

[[nodiscard]] inline bool opens_matpower(const io::text_file& file) {
  word_lines words(file, matlab_syntax);
  return words.next() && words.text().find('=') != npos &&
         (words[0] == "mpc" || words[0].starts_with("mpc.") ||
          (words[0] == "function" && (words.word(1) == "[" || words.word(2) == "=")));
}

/// A case is a MATLAB function that assigns matrices. Nothing is run: only literal ones are read.
class matpower_parser {
public:
  explicit matpower_parser(const io::text_file& file)
      : words_(file, matlab_syntax), net_(file.name) {}

  [[nodiscard]] io::network parse(const io::read_settings& settings) && {
    while (next_line())
      for (std::size_t i = 0; i < words_.size(); ++i)
        for (i = take_statement(i); i < words_.size() && !words_.is_symbol(i, ";");)
          ++i;
    keeps_idle_ = settings.out_of_service == io::idle_links::keep;
    for (const char* name : {"bus", "branch"})
      if (!matrices_.contains(name))
        throw file_error(net_.file(), 0,
                         std::string("the file is no MATPOWER case: it has no 'mpc.") + name +
                             " = ['");
    take_buses();
    take_generators();
    for (const word_lines& row : rows("branch", branch::status))
      add_line(row, branch::status, branch::rating, settings.directed);
    for (const word_lines& row : rows("dcline", dc_line::most))
      add_line(row, dc_line::status, dc_line::most,
               settings.directed || (!is_infinite(row[dc_line::least]) &&
                                     !row.number(dc_line::least, "a power").negative));
    return std::move(net_);
  }

private:
  // Columns, from 0.
  struct bus {
    static constexpr std::size_t type = 1, load = 2;
    static constexpr std::size_t isolated = 4; ///< A type: the bus is out of service.
  };
  struct generator {
    static constexpr std::size_t status = 7, most = 8;
  };
  struct branch {
    static constexpr std::size_t rating = 5, status = 10;
  };
  struct dc_line {
    static constexpr std::size_t status = 2, least = 9, most = 10;
  };

  [[nodiscard]] static bool is_infinite(std::string_view word) {
    take_sign(word);
    return io::is_infinity(word);
  }

  /// The next line that is outside `%{` and `%}`.
  bool next_line() {
    for (std::size_t depth = 0; words_.next_line();) {
      if (trim(words_.text()) == "%{")
        ++depth;
      else if (trim(words_.text()) == "%}" && depth > 0)
        --depth;
      else if (depth == 0 && words_.size() > 0)
        return true;
    }
    return false;
  }

  /// Reads the statement that starts at word `i`. Returns where it got to, perhaps in a later line.
  std::size_t take_statement(std::size_t i) {
    const std::string_view variable = words_[i];
    const std::string name(variable.substr(variable.rfind('.') + 1));
    if (!is_one_of(name, "bus|gen|branch|dcline|bus_name") || !words_.is_symbol(i + 1, "=("))
      return i;
    if (words_[i + 1] == "=") {
      i += 2;
      if (words_.word(i).starts_with("...") && next_line())
        i = 0;
      if (words_.is_symbol(i, "[{")) {
        if (matrices_.contains(name))
          throw words_.fault(cite(variable) + " is assigned a second time");
        i = take_matrix(matrices_[name], i + 1);
        if (i == words_.size() || words_.is_symbol(i, ";"))
          return i;
      }
    }
    // Many cases change the unit of their impedances, which does not matter here.
    if (words_.word(i + 2) != ":" || words_.word(i + 4) != "BR_R")
      net_.warn("matlab-code", words_.line(),
                "the code that works on " + cite(variable) + " was not run",
                "load the case in MATPOWER and write it with savecase");
    return i;
  }

  /// From word `i` to the closing bracket. Returns the place after that.
  std::size_t take_matrix(std::vector<word_lines>& matrix, std::size_t i) {
    const std::size_t opened = words_.line();
    std::vector<std::string_view> cells;
    const auto end_row = [&] {
      if (!cells.empty())
        matrix.push_back(words_.with(std::exchange(cells, {})));
    };
    for (;; i = 0) {
      for (; i < words_.size() && !words_[i].starts_with("..."); ++i) {
        if (words_.is_symbol(i, ";]}"))
          end_row();
        else
          cells.push_back(words_[i]);
        if (words_.is_symbol(i, "]}"))
          return i + 1;
      }
      if (i == words_.size())
        end_row();
      if (!next_line())
        throw file_error(net_.file(), opened, "this matrix is never closed");
    }
  }

  /// The rows of a matrix, which must be of one length and have the column `last`.
  const std::vector<word_lines>& rows(const std::string& name, std::size_t last) {
    const std::vector<word_lines>& matrix = matrices_[name];
    for (const word_lines& row : matrix) {
      row.expect_at_least(last + 1,
                          std::to_string(last + 1) + " columns or more of " + name + " data");
      row.expect(matrix.front().size(), "as many values as in the first row of " + name + " data");
    }
    return matrix;
  }

  [[nodiscard]] static std::string bus_id(const word_lines& row, std::size_t i) {
    return to_text(row.number(i, "a bus number"));
  }

  void take_buses() {
    const std::vector<word_lines>& buses = rows("bus", bus::load);
    const std::vector<word_lines>& names = matrices_["bus_name"];
    for (std::size_t i = 0; i < buses.size(); ++i) {
      const word_lines& row = buses[i];
      if (to_text(row.number(bus::type, "a bus type")) == std::to_string(bus::isolated)) {
        isolated_.add_node(bus_id(row, 0));
        net_.warn("isolated-bus", row.line(),
                  "bus " + bus_id(row, 0) +
                      " is of type 4, isolated, and was left out with its branches",
                  "remove it, or change its type");
        continue;
      }
      const std::size_t node = declare_node(net_, row, bus_id(row, 0));
      set_values(net_.node_data, node, {{"demand", to_text(row.number(bus::load, "a load"))}});
      if (names.size() == buses.size())
        net_.set_label(node, names[i][0]);
    }
    if (net_.node_count() == 0)
      throw file_error(net_.file(), 0, "the case has no buses");
  }

  void take_generators() {
    std::vector<decimal> supply(net_.node_count());
    std::vector<bool> unlimited(net_.node_count());
    for (const word_lines& row : rows("gen", generator::most)) {
      if (!is_positive(row.number(generator::status, "a status")) ||
          isolated_.find_id(bus_id(row, 0)))
        continue;
      const std::size_t node = declared_node(net_, row, bus_id(row, 0));
      if (io::is_infinity(row[generator::most]))
        unlimited[node] = true;
      else if (is_positive(row.number(generator::most, "a power")))
        add_word(supply[node], row, generator::most, "a power");
    }
    for (std::size_t node = 0; node < supply.size(); ++node)
      set_values(net_.node_data, node,
                 {{"supply", unlimited[node] ? "inf" : to_text(supply[node])}});
  }

  void add_line(const word_lines& row, std::size_t status, std::size_t rating, bool directed) {
    const std::array ends{bus_id(row, 0), bus_id(row, 1)};
    if ((row.number(status, "a status").digits.empty() && !keeps_idle_) ||
        isolated_.find_id(ends[0]) || isolated_.find_id(ends[1]))
      return;
    const std::size_t from = declared_node(net_, row, ends[0]);
    const std::size_t link =
        net_.add_link(from, declared_node(net_, row, ends[1]), directed, row.line());
    const bool unlimited =
        is_infinite(row[rating]) ||
        (rating == branch::rating && row.number(rating, "a rating").digits.empty());
    set_values(net_.link_data, link,
               {{"capacity", unlimited ? "inf" : to_text(row.number(rating, "a rating"))}});
  }

  word_lines words_;
  io::network net_;
  io::network isolated_; ///< Just their ids.
  std::map<std::string, std::vector<word_lines>, std::less<>> matrices_;
  bool keeps_idle_ = false;
};

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads a MATPOWER case of version 1 or 2. Buses are nodes, with their real load as `demand` and
/// the greatest output of their generators in service as `supply`. Branches and DC lines in service
/// are links, with their rating as `capacity`. Linear time. Throws `file_error`.
[[nodiscard]] inline network parse_matpower(const text_file& file,
                                            const read_settings& settings = {}) {
  return review(detail::io::matpower_parser(file).parse(settings), settings);
}

} // namespace netrel::io
