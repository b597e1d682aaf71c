// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/measured.hpp>
#include <netrel/io/detail/vocabulary.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Finds the name of a quantity among the words of a heading.
namespace netrel::detail::io {

/// The longest run of words that is one of `lists`' names, and the words that are left.
struct name_match {
  const quantity_names* entry = nullptr;
  std::string name{};
  std::vector<word> rest{};

  name_match(std::vector<word> words, std::span<const quantity_names> lists) {
    // What stands before a bracket is the name, as in `P(failure)`.
    const auto outside = static_cast<std::size_t>(
        std::count_if(words.begin(), words.end(), [](const word& w) { return !w.bracketed; }));
    rest = words;
    for (const std::size_t size : {outside, words.size() > outside ? words.size() : 0})
      for (std::size_t first = 0; first < size && (size == outside || entry == nullptr); ++first)
        for (std::size_t last = first + 1; last <= size; ++last)
          consider(words, first, last, lists);
    if (entry == nullptr && !words.empty())
      split_first_word(words, lists);
  }

private:
  using name_index = std::map<std::string_view, const quantity_names*>;

  static name_index index_of(std::span<const quantity_names> lists) {
    name_index index;
    for (const quantity_names& each : lists)
      for (std::string_view left = each.names; !left.empty();) {
        index.emplace(first_of(left), &each);
        left.remove_prefix(std::min(first_of(left).size() + 1, left.size()));
      }
    return index;
  }

  static const quantity_names* lookup(std::string_view text,
                                      std::span<const quantity_names> lists) {
    if (lists.data() == vocabulary.data()) { // a wide table asks this many times for each column
      static const name_index index = index_of(vocabulary);
      const auto known = index.find(text);
      return known == index.end() ? nullptr : known->second;
    }
    const auto found = std::find_if(lists.begin(), lists.end(), [&](const quantity_names& each) {
      return is_one_of(text, each.names);
    });
    return found == lists.end() ? nullptr : &*found;
  }

  void consider(std::span<const word> words, std::size_t first, std::size_t last,
                std::span<const quantity_names> lists) {
    const std::string text = joined(words.subspan(first, last - first));
    const quantity_names* found = lookup(text, lists);
    const auto weight = [](const quantity_names& of, const std::string& letters) {
      return std::pair(of.strength <= force::bare, letters.size());
    };
    if (found == nullptr || (entry != nullptr && weight(*found, text) <= weight(*entry, name)))
      return;
    entry = found;
    name = text;
    rest.assign(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(first));
    rest.insert(rest.end(), words.begin() + static_cast<std::ptrdiff_t>(last), words.end());
  }

  /// As in `MTBFhours` and `NODEMTBF`.
  void split_first_word(const std::vector<word>& words, std::span<const quantity_names> lists) {
    constexpr std::size_t shortest_name = 4;
    const std::string& text = words.front().text;
    const auto try_name = [&](const std::string& part, const std::string& other) {
      if (part.size() < shortest_name || (entry = lookup(part, lists)) == nullptr)
        return;
      name = part;
      rest.front().text = other;
    };
    for (std::size_t size = 3; entry == nullptr && size < text.size(); ++size) {
      const std::string front = text.substr(0, size);
      const std::string back = text.substr(size);
      if (is_one_of(front, filler_words))
        try_name(back, front);
      else if (back != "s" && lookup(front, lists) != nullptr && unit_named(back))
        try_name(front, back);
    }
  }
};

} // namespace netrel::detail::io
