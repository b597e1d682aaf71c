// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/measured.hpp>
#include <netrel/io/settings.hpp>
#include <netrel/io/table.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Which column holds the links' lengths, and in what unit.
namespace netrel::detail::io {

inline constexpr std::string_view length_words =
    "length|len|dist|distance|lange|laenge|longueur|longitud|comprimento|lunghezza|lengte";

/// The words of a heading apart from those that only say that it is a length.
[[nodiscard]] inline std::vector<word> beside_length(std::string_view name) {
  std::vector<word> words = words_of(name);
  std::erase_if(words, [](const word& each) {
    return is_one_of(each.text, length_words) ||
           is_one_of(each.text, "in|of|link|line|cable|fibre|fiber|pipe|route|span|edge|segment");
  });
  if (words.size() == 2 && words[0].text == "per" && has_word(words_of(name), length_words))
    words.erase(words.begin()); // `length / km`
  return words;
}

[[nodiscard]] inline bool is_length_heading(std::string_view name) {
  const unit_parser rest(beside_length(name));
  return rest.unknown.empty() && rest.found.time == 0 &&
         (rest.found.given ? rest.found.length == 1 : has_word(words_of(name), length_words)) &&
         (has_word(words_of(name), length_words) ||
          has_word(words_of(name), "km|miles|metres|meters"));
}

/// The usual column of lengths, or null. Throws `file_error` if two have the usual names.
[[nodiscard]] inline const io::column* find_lengths(const io::table& links) {
  if (const io::column* usual = links.find(io::headings::length))
    return usual;
  const auto found = std::find_if(links.columns().begin(), links.columns().end(),
                                  [](const io::column& c) { return is_length_heading(c.name()); });
  return found == links.columns().end() ? nullptr : &*found;
}

class link_lengths {
public:
  /// Throws `file_error` if there is no such column, or its unit is not known.
  link_lengths(const io::table& links, const io::model_settings& settings)
      : links_(&links),
        values_(settings.length_column.empty() ? find_lengths(links)
                                               : &links.named(settings.length_column)) {
    if (const auto rate = scan_decimal(settings.failure_rate_per_km);
        rate && settings.repair_hours.empty() && !rate->negative && std::abs(rate->exponent) < 100)
      rate_ = to_scalar<double>(*rate, settings.failure_rate_per_km);
    if (values_ == nullptr)
      values_ = &links.require(io::headings::length);
    if (!settings.length_unit.empty()) {
      const auto named = unit_named(settings.length_unit);
      if (!named || named->length != 1 || named->time != 0)
        throw input_error("--length-unit: " + cite(settings.length_unit) +
                          " is not km, m, mi or ft");
      in_ = *named;
      return;
    }
    const unit_parser parsed(beside_length(values_->name()));
    if (parsed.found.length == 1 && parsed.found.time == 0)
      in_ = parsed.found;
    else if (!values_->unit().empty() || has_word(parsed.unknown, foreign_units))
      throw file_error(values_->file(), 0,
                       "column " + cite(values_->name()) +
                           ": the unit of length is not known; give --length-unit");
    else if (is_from_openstreetmap())
      in_.size = {1, 1, -3};
  }

  [[nodiscard]] const io::column& values() const noexcept { return *values_; }

  /// Throws `file_error` if the link has no finite length.
  template <Scalar T>
  [[nodiscard]] T kilometres(std::size_t row) const {
    const std::optional<T> length = measured_in<T>(*values_, row, in_);
    if (!length || io::is_infinity(values_->text(row)))
      throw links_->fault(row, "this link has no length");
    return *length;
  }

  /// Map tools write metres, and do not say so.
  void warn_of_unit(io::warning_list& warnings) const {
    if (in_.given || has_own_unit(values_->first_text()))
      return;
    const std::string start = "column " + cite(values_->name()) + " has no unit, and is read in ";
    if (is_from_openstreetmap())
      warnings.add({"length-unit", values_->file(), 0,
                    start + "metres, as OpenStreetMap's tools write it",
                    "give --length-unit m or --length-unit km"});
    else if (links_->has("oneway|key|reversed|geometry") || is_too_long())
      warnings.add({"length-unit", values_->file(), 0,
                    start + "km, but it looks like metres (meters)",
                    "give --length-unit m or --length-unit km"});
    else if (const auto stated = stated_units(*links_, in_); std::any_of(
                 stated.begin(), stated.end(), [](const scale& size) { return size != scale{}; }))
      warnings.add({"length-unit", values_->file(), 0,
                    start + "km, but another column gives other units",
                    "give --length-unit, or write the unit in each cell"});
  }

private:
  [[nodiscard]] bool is_from_openstreetmap() const {
    return values_->name() == "length" && links_->has("osmid|highway");
  }

  /// A link is longer than any on Earth, or most would all but surely fail.
  [[nodiscard]] bool is_too_long() const {
    std::size_t lost = 0;
    for (std::size_t row = 0; row < links_->size(); ++row) {
      const double length = values_->rough(row).value_or(0);
      if (length > half_the_equator)
        return true;
      lost += rate_ * length > failures_of_a_lost_link ? 1U : 0U;
    }
    return 2 * lost > links_->size();
  }

  static constexpr double half_the_equator = 20'040;
  static constexpr double failures_of_a_lost_link = 3;

  const io::table* links_;
  const io::column* values_;
  unit in_{{}, 0, 1, false};
  double rate_ = 0; ///< The failures a km, where nothing is repaired.
};

} // namespace netrel::detail::io
