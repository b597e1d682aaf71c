// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/meaning.hpp>
#include <netrel/io/detail/rows.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// What the comments at the top of a table say about it.
namespace netrel::detail::io {

class preamble {
public:
  /// The lines before `first_row` count as comments, but for that of the `header`.
  explicit preamble(std::string_view text, std::size_t first_row = 0, std::size_t header = 0) {
    constexpr std::size_t most_lines = 100;
    for (std::size_t seen = 0; !text.empty() && seen < most_lines; ++seen) {
      const std::string_view whole = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(whole.size() + 1, text.size()));
      const std::string_view line = seen + 1 == header ? std::string_view() : trim(whole);
      if (line.starts_with('#') || line.starts_with('%') || line.starts_with("//"))
        comments_.push_back(
            trim(line.substr(std::min(line.find_first_not_of("#%/"), line.size()))));
      else if (!line.empty() && seen + 1 < first_row)
        comments_.push_back(line);
      else if (!line.empty())
        break;
    }
    if (const std::vector<word> words = words_of(comments_.empty() ? "" : comments_.front());
        words.size() > 1 && is_one_of(words[0].text, "sym|asym|bip"))
      konect_kind_ = words[0].text;
  }

  /// The comments without their marks, and the titles.
  [[nodiscard]] const std::vector<std::string_view>& lines() const noexcept { return comments_; }

  /// `sym`, `asym` or `bip` in a file of the KONECT collection, whose third column is a weight.
  [[nodiscard]] const std::string& konect_kind() const noexcept { return konect_kind_; }

  /// As SNAP's `# Directed graph ...` does, or `# directed: true`.
  [[nodiscard]] bool says_directed() const {
    constexpr std::size_t opening = 40; // bytes, enough for the first words
    return konect_kind_ == "asym" ||
           std::any_of(comments_.begin(), comments_.end(), [](std::string_view comment) {
             std::vector<word> words = words_of(comment.substr(0, opening));
             std::erase_if(words, [](const word& each) {
               return is_one_of(each.text, "a|an|the|this|is|are|graph|network|type|edges|links|"
                                           "weighted|unweighted|simple|all|edge|list|edgelist|of");
             });
             return !words.empty() && is_one_of(words[0].text, "directed|digraph") &&
                    (words.size() == 1 || !is_one_of(words[1].text, "false|no|0|n|or|and|by"));
           });
  }

  /// A comment that speaks of direction and does not deny it, or nothing.
  [[nodiscard]] std::string_view hint_of_direction() const {
    std::string_view hint;
    for (const std::string_view comment : comments_) {
      const std::string text = lowercase(comment);
      const auto has = [&](std::string_view part) { return text.find(part) != npos; };
      if (has("undirected") || has("not directed") || has("bidirect") || has("two-way"))
        return {};
      if ((has("directed") || has("one-way") || has("one way")) && !has("directed by") &&
          !has("false") && !text.ends_with(" no") && !text.ends_with('0'))
        hint = comment;
    }
    return hint;
  }

  /// The comment by which R's print of a tibble opens, or nothing.
  [[nodiscard]] std::string_view tibble() const {
    const bool opens = !comments_.empty() && comments_.front().starts_with("A tibble:");
    return opens ? comments_.front() : std::string_view();
  }

  /// Each comment, last first, split in each way that gives `width` cells. A label such as
  /// `Columns:` is dropped.
  [[nodiscard]] std::vector<std::vector<std::string>> splits(std::size_t width) const {
    std::vector<std::vector<std::string>> found;
    for (auto comment = comments_.rbegin(); comment != comments_.rend(); ++comment)
      for (const char delimiter : {'\t', ';', ',', '|', wide_blank, ' '})
        if (row cells; row_reader(comment->substr(comment->find(':') + 1), delimiter).next(cells)) {
          if (delimiter == ' ')
            join_pieces(cells.cells, width);
          if (cells.cells.size() == width)
            found.push_back(std::move(cells.cells));
        }
    return found;
  }

  /// The first of `wanted` in a comment that has none of the words `unless`, or nothing.
  [[nodiscard]] std::string word_of(std::string_view wanted, std::string_view unless = {}) const {
    for (const std::string_view comment : comments_) {
      const std::vector<word> words = words_of(comment);
      for (const word& each : words)
        if (is_one_of(each.text, wanted) && !has_word(words, unless))
          return each.text;
    }
    return {};
  }

private:
  /// The last heading may be several words, as in `u v failure probability`.
  static void join_pieces(std::vector<std::string>& cells, std::size_t width) {
    constexpr std::size_t most_pieces = 4;
    if (cells.size() <= width || cells.size() > width + most_pieces)
      return;
    std::string last;
    for (std::size_t i = width - 1; i < cells.size(); ++i)
      last += (last.empty() ? "" : " ") + cells[i];
    if (meaning_of(last).rank <= certainty::understood || cells[width].starts_with('(')) {
      cells.resize(width);
      cells.back() = std::move(last);
    }
  }

  std::vector<std::string_view> comments_;
  std::string konect_kind_;
};

} // namespace netrel::detail::io
