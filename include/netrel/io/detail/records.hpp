// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/decimal.hpp>
#include <netrel/io/detail/word_lines.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

// Shared by the formats that have a record on each line.
namespace netrel::detail::io {

/// Sets values of one row, which must be the last that was set.
inline void
set_values(io::table& data, std::size_t row,
           std::initializer_list<std::pair<std::string_view, std::string_view>> values) {
  for (const auto& [name, value] : values)
    if (!value.empty())
      data[name].set(row, value, data.line(row));
}

/// Adds the nodes 1 to `count`. A count alone must not fill the memory.
inline void add_numbered_nodes(io::network& net, std::size_t count, const io::text_file& file,
                               std::size_t line) {
  if (count == 0)
    throw file_error(file.name, line, "the network has no nodes");
  if (const std::size_t most = std::min(io::max_rows, file.text.size() + io::max_unlisted_nodes);
      count > most)
    throw file_error(file.name, line,
                     "the file declares " + std::to_string(count) +
                         " nodes; the limit for one of its size is " + std::to_string(most));
  for (std::size_t number = 1; number <= count; ++number)
    net.add_node(std::to_string(number), line);
}

/// The node that word `i` numbers from 1.
[[nodiscard]] inline std::size_t numbered_node(const io::network& net, const word_lines& words,
                                               std::size_t i) {
  const std::size_t number = words.whole(i, "a node's number");
  if (number == 0 || number > net.node_count())
    throw words.fault("there is no node " + std::to_string(number) + ": they are numbered 1 to " +
                      std::to_string(net.node_count()));
  return number - 1;
}

/// Adds the node that the first word names, which must be new.
inline std::size_t declare_node(io::network& net, const word_lines& words, std::string_view id) {
  if (id.empty() || net.find_id(id))
    throw words.fault(id.empty() ? "a node has no id" : "a second node has the id " + cite(id));
  return net.add_node(id, words.line());
}

[[nodiscard]] inline std::size_t declared_node(const io::network& net, const word_lines& words,
                                               std::string_view id) {
  if (const auto node = net.find_id(id))
    return *node;
  throw words.fault("the node " + cite(id) + " is not declared");
}

inline void check_link_count(io::network& net, std::size_t declared, std::size_t found,
                             std::size_t line) {
  if (declared > io::max_rows)
    throw file_error(net.file(), line,
                     "the file declares more links than the limit of " +
                         std::to_string(io::max_rows));
  if (declared != found)
    net.warn("link-count", line,
             "the file declares " + std::to_string(declared) + " links, but has " +
                 std::to_string(found),
             "see that it is whole, and correct the count");
}

[[nodiscard]] inline bool is_positive(const decimal& number) {
  return !number.negative && !number.digits.empty();
}

/// Adds word `i` to `sum`, without rounding.
inline void add_word(decimal& sum, const word_lines& words, std::size_t i,
                     const std::string& meaning) {
  decimal other = words.number(i, meaning);
  const int exponent = std::min(sum.exponent, other.exponent);
  for (decimal* each : {&sum, &other})
    each->digits.append(static_cast<std::size_t>(each->exponent - exponent), '0');
  const std::size_t width = std::max(sum.digits.size(), other.digits.size()) + 1;
  if (width > io::max_digits / 2)
    throw words.fault("the sum with " + cite(words[i]) + " has too many digits");
  for (decimal* each : {&sum, &other})
    each->digits.insert(0, width - each->digits.size(), '0');
  if (sum.digits < other.digits)
    std::swap(sum, other);
  const int sign = sum.negative == other.negative ? 1 : -1;
  int carry = 0;
  for (std::size_t place = width; place-- > 0;) {
    const int digit = sum.digits[place] - '0' + sign * (other.digits[place] - '0') + carry;
    sum.digits[place] = static_cast<char>('0' + (digit + 10) % 10);
    carry = (digit + 10) / 10 - 1;
  }
  sum.exponent = exponent;
  sum.normalise();
}

} // namespace netrel::detail::io
