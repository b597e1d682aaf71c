// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/direction.hpp>
#include <netrel/io/detail/header_guess.hpp>
#include <netrel/io/detail/preamble.hpp>
#include <netrel/io/detail/rows.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/table.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Finds a table's delimiter and header, and where its data starts.
namespace netrel::detail::io {

struct table_shape {
  char delimiter = ',';
  std::vector<std::string> header{}; ///< Empty if the file has none.
  std::size_t first_line = 1;        ///< No data stands before this line.
  std::vector<std::string> units{};  ///< From a row under the header.
  bool has_row_names = false;        ///< Each row starts with a cell that the header lacks.
  std::size_t header_line = 0;       ///< 0 if no row is the header.
};

/// Whether a row's cells would do as a header, though they lack the usual names.
using header_test = bool (*)(const std::vector<std::string>&);

class shape_finder {
public:
  /// `keys` are the columns that every header has. `plain` are the columns of a file without one:
  /// names, and last a number.
  shape_finder(const io::text_file& file, const std::vector<std::string_view>& keys,
               const std::vector<std::string_view>& plain, header_test is_header = nullptr)
      : file_(&file), keys_(&keys), plain_(&plain), is_header_(is_header) {}

  [[nodiscard]] table_shape find() const {
    const std::string_view text = file_->text;
    const bool declared =
        text.size() > 5 && lowercase(text.substr(0, 4)) == "sep=" && !is_continuation(text[5]);
    std::vector<sample> samples;
    for (const char delimiter : declared ? text.substr(4, 1) : possible_delimiters()) {
      sample taken = take_sample(delimiter, declared ? 2 : 1);
      if (delimiter == wide_blank && !is_aligned(taken.rows))
        continue;
      auto shape = with_header(taken);
      if (shape = shape ? shape : with_other_header(taken); shape)
        return below_header(std::move(*shape), taken);
      if (delimiter != wide_blank || ends_recur(taken.rows))
        samples.push_back(std::move(taken));
    }
    const sample& best =
        *std::max_element(samples.begin(), samples.end(),
                          [&](const sample& a, const sample& b) { return fit(a) < fit(b); });
    if (best.rows.empty())
      throw file_error(file_->name, 0, "the file holds no table");
    if (const auto names = header_in_comment(best.rows.front()); plain_->empty() && !names.empty())
      return {best.delimiter, names, best.rows.front().line};
    if (plain_->empty() || fit(best).second == 0)
      throw no_header(best.rows.front());
    return without_header(best);
  }

private:
  struct sample {
    char delimiter;
    std::vector<row> rows{};
  };

  /// A header on the first row settles it, whatever a quoted cell further down may look like.
  [[nodiscard]] std::string_view possible_delimiters() const {
    constexpr std::string_view all = "\t;,|\x1F ";
    for (std::size_t i = 0; all[i] != wide_blank; ++i)
      if (row first; row_reader(file_->text, all[i]).next(first) && !first.comment &&
                     first.cells.size() > 1 && has_keys(first.cells))
        return all.substr(i, 1);
    return all;
  }

  [[nodiscard]] sample take_sample(char delimiter, std::size_t first_line) const {
    sample taken{delimiter};
    row_reader reader(file_->text, delimiter);
    for (row next; taken.rows.size() < 100 && reader.next(next);) {
      if (!next.comment && next.line >= first_line)
        taken.rows.push_back(next);
    }
    return taken;
  }

  [[nodiscard]] bool is_known(std::string_view cell) const {
    using namespace io::headings;
    const heading name(cell);
    const auto has = [&](std::string_view names) { return is_one_of(name.key, names); };
    return std::any_of(keys_->begin(), keys_->end(), has) ||
           std::ranges::any_of(std::initializer_list<std::string_view>{p, q, mtbf, mttr, directed,
                                                                       length, delay, capacity},
                               has);
  }

  [[nodiscard]] bool has_keys(const std::vector<std::string>& cells) const {
    return std::all_of(keys_->begin(), keys_->end(), [&](std::string_view names) {
      return std::any_of(cells.begin(), cells.end(), [&](const std::string& cell) {
        return is_one_of(heading(cell).key, names);
      });
    });
  }

  /// Where blanks delimit, `failure probability` and `MTBF (h)` arrive in pieces.
  [[nodiscard]] std::vector<std::string> headings_of(const row& from, char delimiter) const {
    std::vector<std::string> names;
    for (const std::string& cell : from.cells) {
      if (delimiter == ' ' && !names.empty() && names.back().size() < io::max_key_bytes &&
          (is_known(names.back() + cell) || cell.starts_with('(') || cell.starts_with('[')) &&
          heading(names.back()).unit.empty())
        names.back() += ' ' + cell;
      else
        names.push_back(cell);
    }
    return names;
  }

  /// A title may hold the words "from" and "to", so the row with the fewest other words wins.
  [[nodiscard]] std::optional<table_shape> with_header(const sample& from) const {
    std::optional<table_shape> best;
    std::ptrdiff_t best_score = 0;
    for (const row& candidate : from.rows) {
      std::vector<std::string> names = headings_of(candidate, from.delimiter);
      if (candidate.fault != nullptr || !has_keys(names))
        continue;
      const std::ptrdiff_t score =
          2 * std::count_if(names.begin(), names.end(), [&](auto& n) { return is_known(n); }) -
          std::ssize(names);
      const bool is_prose =
          from.delimiter == ' ' && names.size() > from.rows.back().cells.size() && score <= 0;
      if (!is_prose && (!best || score > best_score)) {
        best = {from.delimiter, std::move(names), candidate.line + 1};
        best_score = score;
        // A second header further down does not make titles of the rows between.
        if (score > 0)
          break;
      }
    }
    if (best)
      refuse_data_above(from, *best);
    return best;
  }

  /// Only the first full row can be a header by its looks, for any other would drop links above it.
  [[nodiscard]] std::optional<table_shape> with_other_header(const sample& from) const {
    constexpr std::size_t most_titles = 10;
    std::ptrdiff_t widest_title = 0;
    for (std::size_t i = 0; is_header_ != nullptr && i < std::min(from.rows.size(), most_titles);
         ++i) {
      const row& candidate = from.rows[i];
      std::vector<std::string> names = headings_of(candidate, from.delimiter);
      const std::ptrdiff_t filled = std::ssize(names) - std::count(names.begin(), names.end(), "");
      const auto below = std::span(from.rows).subspan(i + 1);
      if (i == 0 && !plain_->empty() && are_serial(names) && stands_apart(names, below))
        return table_shape{from.delimiter, {}, candidate.line + 1};
      if (candidate.fault == nullptr && filled > widest_title && stands_apart(names, below) &&
          (from.delimiter != ' ' || names.size() <= below.front().cells.size()) &&
          is_header_(names))
        return table_shape{from.delimiter, std::move(names), candidate.line + 1};
      if (names == std::vector<std::string>{"", "0", "1"} ||
          names == std::vector<std::string>{"", "0", "1", "2"})
        return with_plain_names(from.delimiter, candidate);
      widest_title = std::max(widest_title, filled);
    }
    return std::nullopt;
  }

  /// pandas heads its index with nothing, and unnamed columns with their numbers.
  [[nodiscard]] std::optional<table_shape> with_plain_names(char delimiter,
                                                            const row& header) const {
    if (header.cells.size() > plain_->size() + 1)
      return std::nullopt;
    table_shape shape{delimiter, {""}, header.line + 1};
    for (const std::string_view names : std::span(*plain_).first(header.cells.size() - 1))
      shape.header.emplace_back(first_of(names));
    return shape;
  }

  /// Passes over a rule and a row of units, and looks for names of rows.
  [[nodiscard]] table_shape below_header(table_shape shape, const sample& from) const {
    const auto first = std::find_if(from.rows.begin(), from.rows.end(),
                                    [&](const row& each) { return each.line >= shape.first_line; });
    shape.header_line = (first - 1)->line;
    std::span<const row> below(first, from.rows.end());
    for (; below.size() > 1; below = below.subspan(1)) {
      if (shape.units.empty() && is_unit_row(below[0], below[1], keys_->size()))
        shape.units = below[0].cells;
      else if (!is_underline(below[0]))
        break;
      shape.first_line = below[1].line;
    }
    shape.has_row_names = has_row_names(*(first - 1), shape.header.size(), below);
    return shape;
  }

  /// Sorting a sheet with its header moves the header in among the rows.
  void refuse_data_above(const sample& from, const table_shape& shape) const {
    const auto numbers = [](const row& of) {
      std::vector<bool> pattern;
      for (const std::string& cell : of.cells)
        pattern.push_back(is_numeric(cell));
      return pattern;
    };
    const std::vector<bool> of_data = numbers(from.rows.back());
    if (of_data.size() < 2 || std::find(of_data.begin(), of_data.end(), true) == of_data.end())
      return;
    for (const row& above : from.rows)
      if (above.line + 1 < shape.first_line && numbers(above) == of_data &&
          (of_data.size() > 2 || above.line + 2 == shape.first_line))
        throw file_error(file_->name, above.line,
                         "this looks like data, but the header is on line " +
                             std::to_string(shape.first_line - 1) +
                             "; move the header up, or start a title with #");
  }

  [[nodiscard]] bool is_full(const row& candidate) const {
    return !plain_->empty() && candidate.cells.size() >= plain_->size() &&
           is_numeric(candidate.cells[plain_->size() - 1]);
  }

  /// How many rows have every plain column, and how many have the keys at least.
  [[nodiscard]] std::pair<std::size_t, std::size_t> fit(const sample& from) const {
    std::pair<std::size_t, std::size_t> counts{};
    for (const row& each : from.rows) {
      counts.first += is_full(each) ? 1U : 0U;
      counts.second += each.cells.size() >= keys_->size() ? 1U : 0U;
    }
    return counts;
  }

  /// Whether a row's first cells come again further down, as the names of nodes do.
  [[nodiscard]] bool names_recur(const row& first, char delimiter) const {
    const auto keys_end = [&](const row& of) {
      return of.cells.begin() + std::min(std::ssize(of.cells), std::ssize(*keys_));
    };
    row_reader reader(file_->text, delimiter);
    for (row next; reader.next(next);)
      if (next.line > first.line && !next.comment &&
          std::find_first_of(next.cells.cbegin(), keys_end(next), first.cells.begin(),
                             keys_end(first)) != keys_end(next))
        return true;
    return false;
  }

  /// Rows such as `a -> b 0.9`.
  [[nodiscard]] std::optional<table_shape> with_arrows(const sample& from) const {
    const auto has_arrow = [](const row& of) {
      return of.cells.size() > 2 && way_of_arrow(of.cells[1]);
    };
    if (keys_->size() != 2 || !std::all_of(from.rows.begin(), from.rows.end(), has_arrow))
      return std::nullopt;
    table_shape shape{from.delimiter, {plain_->begin(), plain_->end()}, from.rows.front().line};
    for (std::string& names : shape.header)
      names = std::string(first_of(names));
    shape.header.insert(shape.header.begin() + 1, "direction");
    return shape;
  }

  /// The comment that names the columns of `data`, or nothing.
  [[nodiscard]] std::vector<std::string> header_in_comment(const row& data) const {
    for (const auto& names : preamble(file_->text).splits(data.cells.size()))
      if (has_keys(names) ? is_known(names.front()) || is_known(names.back())
                          : is_header_ != nullptr && is_comment_header(names, keys_->size()) &&
                                is_header_(names))
        return names;
    return {};
  }

  [[nodiscard]] table_shape without_header(const sample& from) const {
    if (auto shape = with_arrows(from))
      return std::move(*shape);
    const bool has_numbers = fit(from).first > 0;
    const auto data = std::find_if(from.rows.begin(), from.rows.end(), [&](const row& each) {
      return has_numbers ? is_full(each) : each.cells.size() >= keys_->size();
    });
    for (auto above = from.rows.begin(); above != from.rows.end() && above <= data; ++above) {
      std::vector<std::string> names = headings_of(*above, from.delimiter);
      const std::size_t keys = keys_->size();
      if (names.size() > keys && is_known(names[keys]) &&
          std::none_of(names.begin(), names.begin() + std::ssize(*keys_),
                       [&](auto& name) { return is_known(name); })) { // as in `u,v,p`
        std::transform(keys_->begin(), keys_->end(), names.begin(), first_of);
        return {from.delimiter, std::move(names), above->line + 1};
      }
      if (above == data)
        break;
      if (names.size() >= keys && // numbers alone are no title
          (std::all_of(names.begin(), names.end(), all_digits) ||
           names_recur(*above, from.delimiter)))
        return {from.delimiter, {}, above->line};
      if (above + 1 == data &&
          (names.size() == data->cells.size() || (from.delimiter != ' ' && names.size() > keys)))
        throw no_header(*above);
    }
    if (std::any_of(data->cells.begin() + std::ssize(*keys_), data->cells.end(),
                    [&](auto& name) { return is_known(name); }) ||
        (!has_numbers && from.rows.size() > 2 && keys_->size() > 1 && !is_numeric(data->cells[0]) &&
         !names_recur(*data, from.delimiter)))
      throw no_header(*data);
    return {from.delimiter, header_in_comment(*data), data->line};
  }

  [[nodiscard]] file_error no_header(const row& first) const {
    std::vector<std::string_view> wanted(keys_->size());
    std::transform(keys_->begin(), keys_->end(), wanted.begin(), first_of);
    const std::vector<std::string_view> found(first.cells.begin(), first.cells.end());
    return {file_->name, first.line,
            "cannot tell what the columns mean from " + cite_some(found) +
                "; give the table a header with " + cite_some(wanted) +
                (keys_->size() == 2 && !plain_->empty()
                     ? ", or name the ends with --source-column and --target-column"
                     : "")};
  }

  const io::text_file* file_;
  const std::vector<std::string_view>* keys_;
  const std::vector<std::string_view>* plain_;
  header_test is_header_;
};

} // namespace netrel::detail::io
