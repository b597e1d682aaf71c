// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/preamble.hpp>
#include <netrel/io/detail/unused_columns.hpp>

#include <cstddef>
#include <string>
#include <string_view>

// Doubts about columns whose headings say little or nothing, from the titles and comments above.
namespace netrel::detail::io {

inline constexpr std::string_view words_of_failing =
    "q|fail|fails|failure|failures|failing|unavailability|unreliability|outage";
inline constexpr std::string_view words_of_working =
    "reliability|reliabilities|availability|works|working";

/// Why numbers under no heading may not be chances of working, or nothing.
[[nodiscard]] inline std::string doubt_about_unnamed(const io::column& values, std::size_t rows,
                                                     const preamble& above) {
  constexpr double rare = 0.1;
  const std::string word =
      above.word_of(std::string(words_of_failing) +
                        "|weight|weights|length|lengths|distance|distances|km|cost|costs|capacity|"
                        "capacities|delay|latency",
                    words_of_working);
  if (!word.empty())
    return "a title or a comment says " + cite(word);
  return rows > 1 && all_within(values, rows, 0, rare) && has_fraction(values, rows)
             ? "its numbers look like chances of failing"
             : "";
}

/// Sets the doubt of the column `p`, which a reader named, unless there is no `reason`.
inline void doubt_unnamed(io::table& data, const std::string& reason) {
  if (!reason.empty())
    data["p"].set_doubt("has no heading in the file, and is read as the chance of working, but " +
                        reason);
}

/// A title may give the sense of a plain `probability`, or the unit of a plain `MTBF`.
inline void doubt_by_titles(io::table& data, const preamble& above) {
  const std::string failing = above.word_of(words_of_failing, words_of_working);
  const std::string period = above.word_of("year|years|yr|yrs|months|weeks|days|minutes");
  for (std::size_t i = 0; !(failing.empty() && period.empty()) && i < data.columns().size(); ++i) {
    const io::column& each = data.columns()[i];
    const meaning means = meaning_of(each);
    if (!failing.empty() && each.is_named("p|prob|probability") &&
        means.what == quantity::working && all_within(each, data.size(), 0, 0.5))
      data[each.name()].set_doubt(
          "is read as the chance of working, but a title or a comment says " + cite(failing));
    else if (!period.empty() && means.what == quantity::lifetime && !means.in.given &&
             !has_own_unit(each.first_text()))
      data[each.name()].set_doubt("has no unit, but a title or a comment says " + cite(period));
  }
}

} // namespace netrel::detail::io
