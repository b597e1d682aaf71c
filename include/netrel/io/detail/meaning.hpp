// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/measured.hpp>
#include <netrel/io/detail/name_match.hpp>
#include <netrel/io/table.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Reads a heading as a quantity, a sense and a unit.
namespace netrel::detail::io {

/// How sure a reading is. Where several columns could serve, the surest is taken.
enum class certainty {
  usual,      ///< One of `io::headings`, and all else in it is understood.
  understood, ///< Every word is understood.
  doubtful,   ///< It is read for want of better, with a warning.
  unusable,   ///< It speaks of failures, but gives no probability.
};

struct meaning {
  quantity what = quantity::other;
  certainty rank = certainty::unusable;
  unit in{};
  bool nines = false;        ///< 3 stands for 0.999.
  bool foreign = false;      ///< The unit is that of something else, as in `Q (m3/s)`.
  std::string unknown{};     ///< The words that were not understood.
  bool misfit = false;       ///< The unit is known, but not one of this quantity.
  bool unknown_unit = false; ///< They stand in brackets.

  [[nodiscard]] bool is_chance() const noexcept {
    return what == quantity::working || what == quantity::failing;
  }
};

class heading_parser {
public:
  /// `in_cells` is the unit that the cells carry, which stands in where the heading has none.
  heading_parser(std::string_view text, const unit& in_cells, std::span<const quantity_names> lists)
      : match_(heading_words(text), lists) {
    if (match_.entry != nullptr) {
      means_.what = match_.entry->what;
      means_.rank = is_usual(text) ? certainty::usual : certainty::understood;
    }
    take_sense(text.starts_with("1-") || text.starts_with("1 - "));
    take_unit(in_cells);
    if (match_.entry == nullptr)
      go_by_unit(lists.data() == vocabulary.data());
    else if (means_.is_chance())
      fit_chance();
    else
      fit_time();
    weigh_unknown_words();
  }

  [[nodiscard]] const meaning& result() const noexcept { return means_; }

private:
  /// Without the place by which a table tells equal headings apart, or a formula as in `q = 1 - p`.
  /// The p of `p.a.` is no probability.
  static std::vector<word> heading_words(std::string_view text) {
    text = text.substr(0, text.rfind(" (column "));
    for (const std::string_view formula : {"(1-", "(1 - ", "= 1", "=1"})
      if (const std::size_t at = text.find(formula);
          at != npos && at > 0 && !heading(text).key.starts_with("prob") &&
          words_of(text.substr(at)).size() == 2 && is_letter(text[text.find_last_not_of(')')]))
        text = text.substr(0, at);
    std::vector<word> words = words_of(text);
    if (words.size() > 2 && joined(std::span(words).last(2), " ") == "p a")
      words[words.size() - 2].text = "per";
    return words;
  }

  static bool is_usual(std::string_view text) {
    using namespace io::headings;
    const std::string key = heading(text).key;
    return is_one_of(key, p) || is_one_of(key, q) || is_one_of(key, mtbf) || is_one_of(key, mttr);
  }

  bool take(std::string_view names) {
    return std::erase_if(match_.rest, [&](const word& w) { return is_one_of(w.text, names); }) > 0;
  }

  void doubt(certainty rank) { means_.rank = std::max(means_.rank, rank); }

  void take_sense(bool is_complement) {
    if (!means_.is_chance()) {
      take("no|time");
      return;
    }
    const bool fails = take(failure_words);
    const bool works = take(success_words);
    const bool negated = take(negations) != (is_complement && take("1"));
    if (works && (fails || means_.what == quantity::failing) && !negated)
      doubt(certainty::doubtful);
    take("time|t");
    means_.what = (fails || means_.what == quantity::failing) != negated ? quantity::failing
                                                                         : quantity::working;
  }

  void take_unit(const unit& in_cells) {
    take(filler_words);
    take_symbols();
    means_.nines = match_.name == "nines" || take("nines") || take_phrase("9s");
    const bool is_letter_name = match_.name.size() == 1;
    if (is_letter_name && (take_phrase("pu") || has_word(match_.rest, "m|ft")))
      means_.foreign = true;
    if (take_phrase("0100") || take_phrase("percent"))
      match_.rest.push_back({"percent"});
    take_phrase("01");
    take_phrase("pu");
    if (take_phrase("hhmmss") || take_phrase("hhmm") || take_phrase("hmm"))
      match_.rest.push_back({"h"});
    if (is_one_of(match_.name, "fit|fits|fitrate|afr|fpmh|saidi|saifi") &&
        unit_parser(match_.rest).found.time >= 0)
      match_.rest.push_back({match_.name.starts_with("fit")   ? "fit"
                             : match_.name.starts_with("sai") ? "annual"
                                                              : match_.name});
    const unit_parser parsed(match_.rest);
    means_.in = parsed.found;
    shown_ = parsed.found.given ? parsed.found : in_cells;
    has_number_ = parsed.has_number;
    has_odd_factor_ = parsed.has_odd_factor;
    is_share_of_time_ = parsed.times == 2 && parsed.found.time == 0 && parsed.found.length == 0;
    means_.foreign = means_.foreign || has_word(parsed.unknown, foreign_units);
    unknown_ = parsed.unknown;
  }

  /// The name may be said again, as in `Availability (A)` or `Mean time to repair (MTTR)`.
  void take_symbols() {
    for (const quantity_names& each : vocabulary)
      if (each.what == means_.what && each.strength <= force::bare)
        std::erase_if(match_.rest, [&](const word& w) {
          return is_one_of(w.text, each.names) && !is_one_of(w.text, "p|fit|fits|afr|fpmh|nines");
        });
    if (match_.name.size() > 1 && !match_.rest.empty() &&
        is_one_of(match_.rest.front().text, means_.is_chance() ? "a|p|r|u" : "r|mu|\u03BC") &&
        (match_.rest.size() == 1 || match_.rest[1].text == "percent" || !means_.is_chance()))
      match_.rest.erase(match_.rest.begin());
  }

  /// Takes neighbouring words that together spell `phrase`.
  bool take_phrase(std::string_view phrase) {
    for (auto first = match_.rest.begin(); first != match_.rest.end(); ++first) {
      std::string text;
      for (auto last = first; last != match_.rest.end() && phrase.starts_with(text += last->text);)
        if (++last; text == phrase) {
          match_.rest.erase(first, last);
          return true;
        }
    }
    return false;
  }

  void reject_unit() {
    unknown_ = match_.rest;
    means_.in = {};
    means_.misfit = true;
  }

  /// Hours a year speak of outages under any name, and `U` is the usual one.
  void go_by_unit(bool may_be_chance) {
    if (!may_be_chance || !is_share_of_time_ || means_.foreign)
      return;
    means_.what = quantity::failing;
    if (joined(unknown_) == "u") {
      means_.rank = certainty::understood;
      unknown_.clear();
    }
  }

  /// A chance may be a share of time, as `h/yr`, or hold for a period, as `annual availability`.
  void fit_chance() {
    const bool is_time = is_one_of(match_.name, "uptime|downtime|outagetime|outage|ausfallzeit");
    const bool needs_unit = match_.entry->strength == force::with_unit;
    if (shown_.length != 0) { // NOLINT(bugprone-branch-clone): the order of the tests matters
      reject_unit();
      doubt(certainty::unusable);
    } else if (shown_.time == 1 && match_.name == "uptime") {
      means_.what = quantity::lifetime;
      doubt(certainty::understood);
    } else if (shown_.time == -1 && needs_unit && !is_time && !has_word(match_.rest, "percent")) {
      means_.what = means_.what == quantity::failing ? quantity::failure_rate : means_.what;
      doubt(certainty::doubtful);
    } else if ((shown_.time == -1 || (shown_.time == 1 && has_number_)) && !needs_unit) {
      means_.in = has_word(match_.rest, "percent|pct") ? unit{{1, 1, -2}, 0, 0, true} : unit{};
    } else if (shown_.time == -1 && has_word(match_.rest, "percent|pct")) {
      means_.in = {{1, 1, -2}, 0, 0, true};
    } else if (shown_.time != 0) { // hours, but in what period?
      reject_unit();
      doubt(certainty::unusable);
    }
  }

  void fit_time() {
    const bool is_rate =
        means_.what == quantity::failure_rate || means_.what == quantity::repair_rate;
    unit& in = means_.in;
    if (is_rate && in.time == 1 && in.length == 0) // `failure_rate_yr`
      in = {in.size.inverse(), -1, 0, true};
    if (!is_rate && in.time == -1 && match_.rest.front().text == "per") // `MTBF / h`
      in = {in.size.inverse(), 1, in.length, true};
    const bool by_length = means_.what == quantity::failure_rate && in.length == -1;
    if (in.given &&
        (has_odd_factor_ || in.time != (is_rate ? -1 : 1) || (in.length != 0 && !by_length))) {
      reject_unit();
      doubt(is_rate ? certainty::unusable : certainty::doubtful);
      means_.unknown_unit = true;
    }
  }

  void weigh_unknown_words() {
    means_.unknown = joined(unknown_, " ");
    const bool in_brackets =
        std::all_of(unknown_.begin(), unknown_.end(), [](const word& w) { return w.bracketed; });
    means_.unknown_unit = means_.unknown_unit || (!unknown_.empty() && in_brackets);
    if (match_.entry == nullptr)
      return;
    const force strength = match_.entry->strength;
    if (!unknown_.empty())
      doubt(certainty::doubtful);
    if (strength == force::suggestion || (strength == force::with_unit && !shown_.given))
      doubt(certainty::unusable);
    if (means_.foreign ||
        (!in_brackets && (strength == force::bare || has_word(unknown_, unrelated_words)))) {
      means_.what = quantity::other;
      doubt(certainty::unusable);
    }
  }

  name_match match_;
  meaning means_;
  unit shown_;
  bool has_number_ = false;
  bool has_odd_factor_ = false;
  bool is_share_of_time_ = false;
  std::vector<word> unknown_;
};

[[nodiscard]] inline meaning meaning_of(std::string_view heading_text) {
  return heading_parser(heading_text, {}, vocabulary).result();
}

/// A column's first value may supply the unit, or show that it holds no numbers at all.
[[nodiscard]] inline meaning meaning_of(const io::column& values,
                                        std::span<const quantity_names> lists = vocabulary) {
  const std::string_view cell = values.first_text();
  const std::vector<term> terms = has_own_unit(cell) ? terms_of(cell) : std::vector<term>();
  const unit in_cells = !terms.empty()        ? terms.front().in
                        : cell.ends_with('%') ? unit{{}, 0, 0, true}
                                              : unit{};
  meaning means = heading_parser(values.name(), in_cells, lists).result();
  const bool is_text = terms.empty() && !cell.empty() && !is_digit(cell.front()) &&
                       !scan_decimal(cell) && !is_missing_value(cell) && !io::is_infinity(cell);
  if (is_text && means.rank != certainty::usual) {
    means.what = quantity::other;
    means.rank = certainty::unusable;
  }
  return means;
}

} // namespace netrel::detail::io
