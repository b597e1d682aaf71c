// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/direction.hpp>
#include <netrel/io/detail/words.hpp>
#include <netrel/io/settings.hpp>
#include <netrel/io/table.hpp>
#include <netrel/io/warning.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

// Elements that their file marks as out of service.
namespace netrel::detail::io {

enum class service { in, out, unclear };

inline constexpr std::string_view failed_states = "down|failed|faulty|broken";

class service_column {
public:
  /// A table's headings are the user's own, and are taken more widely than a tool's attributes.
  service_column(const io::column& values, bool is_table) : values_(&values), is_table_(is_table) {
    std::vector<word> words = words_of(values.name());
    std::erase_if(words, [&](const word& w) {
      return w.bracketed || w.text == "is" ||
             (is_table &&
              is_one_of(w.text, "link|line|br|branch|circuit|cable|pipe|edge|asset|oper|"
                                "admin|initial|current|flag"));
    });
    const std::string key = joined(words);
    if (is_one_of(
            key,
            "inservice|inserv|active|enabled|operational|inuse|inoperation|energized|"
            "energised|existing|online|installed|built|commissioned|inbetrieb|aktiv|enservice"))
      kind_ = kind::in_flag;
    else if (is_one_of(key, "outofservice|outserv|oos|inactive|disabled|decommissioned|retired|"
                            "planned|removed|deleted|abandoned|underconstruction"))
      kind_ = kind::out_flag;
    else if (is_one_of(
                 key,
                 "status|state|stat|servicestatus|operationalstatus|operatingstatus|"
                 "lifecycle|lifecyclestatus|lifecyclestate|service|zustand|etat|estado|statut"))
      kind_ = kind::status;
    else if (is_one_of(key, "normallyopen|open|closed|outage"))
      kind_ = kind::open_flag;
    else if (is_one_of(key, "failed|hasfailed|nodefailed|broken|faulty|damaged|destroyed|offline"))
      kind_ = kind::failed_flag;
    else if (is_table && is_one_of(key, "note|notes|remark|remarks|comment|comments|description"))
      kind_ = kind::remark;
  }

  [[nodiscard]] bool tells() const noexcept { return kind_ != kind::other && !values_->empty(); }
  [[nodiscard]] bool marks_failures() const noexcept { return kind_ == kind::failed_flag; }
  [[nodiscard]] const io::column& values() const noexcept { return *values_; }

  [[nodiscard]] service operator()(std::size_t row) {
    const std::string_view cell = values_->text(row);
    if (known_.size() > most_states && !known_.contains(cell)) // free text
      return speaks_of_idleness(cell) ? service::unclear : service::in;
    const auto [entry, is_new] = known_.try_emplace(cell, service::in);
    if (is_new && !cell.empty())
      entry->second = read(cell);
    return entry->second;
  }

  [[nodiscard]] std::string says(std::size_t row) const {
    return "column " + cite(values_->name()) + " says " + cite(values_->text(row));
  }

private:
  enum class kind { other, in_flag, out_flag, open_flag, failed_flag, status, remark };

  static constexpr std::string_view in_words =
      "inservice|in|i|active|up|ok|on|online|live|operational|operating|existing|production|"
      "connected|enabled|installed|built|commissioned|energized|energised|inuse|working|normal|"
      "running|ready|inbetrieb|aktiv|enservice|1|true|yes";

  [[nodiscard]] static bool speaks_of_idleness(std::string_view cell) {
    const std::string text = lowercase(cell);
    return std::ranges::any_of(
        std::initializer_list<std::string_view>{"out of service", "not in service", "decommission",
                                                "abandoned", "not built", "not in use"},
        [&](std::string_view phrase) { return text.find(phrase) != npos; });
  }

  [[nodiscard]] service read(std::string_view cell) const {
    if (kind_ == kind::remark)
      return speaks_of_idleness(cell) ? service::unclear : service::in;
    const std::string text = squeezed(cell);
    if (is_one_of(text,
                  "outofservice|notinservice|oos|out|off|offline|inactive|disabled|"
                  "decommissioned|decommissioning|retired|abandoned|removed|deleted|dismantled|"
                  "disconnected|cancelled|canceled|planned|proposed|future|underconstruction|"
                  "notbuilt|mothballed|ceased|notinuse|outoforder|shutdown|ausserbetrieb|geplant|"
                  "stillgelegt|horsservice"))
      return service::out;
    // An open switch carries nothing, but an open valve does.
    if (is_one_of(text, failed_states) ||
        is_one_of(text, "maintenance|standby|spare|normallyopen") ||
        (is_table_ && is_one_of(text, "open|closed") && has_value(has_open_, "open") &&
         has_value(has_closed_, "closed")))
      return service::unclear;
    if (kind_ == kind::status)
      return read_status(cell, text);
    const auto truth = cell.size() > longest_flag ? std::nullopt : truth_of(cell);
    if (kind_ == kind::failed_flag)
      return truth == true ? service::unclear : service::in;
    if (kind_ == kind::open_flag) // either value may be the one that carries nothing
      return truth == true && has_value(has_false_, "0|false|no|n") ? service::unclear
                                                                    : service::in;
    return !truth || *truth == (kind_ == kind::in_flag) ? service::in : service::out;
  }

  /// Beside a word for being in service, any other is worth a look. 0 may be a code like any other.
  [[nodiscard]] service read_status(std::string_view cell, const std::string& text) const {
    if (is_one_of(text, "false|no"))
      return service::out;
    if (cell == "0" || cell == "0.0")
      return has_value(has_one_, "1|10") && !has_value(has_code_, "2|3") ? service::out
                                                                         : service::unclear;
    // Under `State`, IN and OK stand beside TX.
    const bool stands_out = is_table_ && !is_digit(cell.front()) && !is_one_of(text, in_words) &&
                            !is_one_of(text, "open|closed") && has_value(has_in_word_, in_words) &&
                            text.size() != 2;
    return stands_out || speaks_of_idleness(cell) ? service::unclear : service::in;
  }

  /// Searches the column once, and keeps the answer in `known`. Among `names`, 1.0 is `10`.
  [[nodiscard]] bool has_value(std::optional<bool>& known, std::string_view names) const {
    if (!known) {
      const std::vector<std::size_t> rows = values_->rows();
      std::string_view last;
      known = std::any_of(rows.begin(), rows.end(), [&](std::size_t row) {
        const std::string_view cell = values_->text(row);
        return cell != std::exchange(last, cell) && is_one_of(squeezed(cell), names);
      });
    }
    return *known;
  }

  static constexpr std::size_t longest_flag = 9;
  static constexpr std::size_t most_states = 1000;

  const io::column* values_;
  bool is_table_;
  kind kind_ = kind::other;
  std::unordered_map<std::string_view, service> known_;
  mutable std::optional<bool> has_open_;
  mutable std::optional<bool> has_closed_;
  mutable std::optional<bool> has_one_;
  mutable std::optional<bool> has_code_;
  mutable std::optional<bool> has_false_;
  mutable std::optional<bool> has_in_word_;
};

/// Marks in `skipped` the rows of links that are out of service, and warns as the setting asks.
/// What a program wrote is left whole unless the setting is `skip`, so that it reads back the same.
inline void mark_idle_links(const io::table& rows, io::idle_links setting, bool is_table,
                            std::vector<bool>& skipped, io::warning_list& warnings) {
  for (const io::column& each : rows.columns()) {
    service_column read(each, is_table);
    for (std::size_t row = 0; setting != io::idle_links::keep && read.tells() && row < rows.size();
         ++row) {
      const service state = skipped[row] ? service::in : read(row);
      const bool is_left_out =
          state == service::out && (is_table || setting == io::idle_links::skip);
      skipped[row] = skipped[row] || is_left_out;
      if (is_left_out && setting == io::idle_links::warn)
        warnings.add({"out-of-service", rows.file(), rows.line(row),
                      read.says(row) + ", so this link is left out",
                      "give --out-of-service skip or --out-of-service keep"});
      else if (!is_left_out && state != service::in)
        warnings.add({"service-unclear", rows.file(), rows.line(row),
                      read.says(row) + ", but every such link is read as in service",
                      state == service::out
                          ? "give --out-of-service skip or --out-of-service keep"
                          : "take out those that are not, or give --out-of-service keep"});
    }
  }
}

/// A node cannot be left out without its links, so this only warns; likewise of a group. `named`
/// is the column that the user gave for the probabilities.
inline void warn_of_idle_elements(const io::table& rows, const std::string& noun,
                                  io::warning_list& warnings, std::string_view named = {}) {
  const heading given(named);
  for (const io::column& each : rows.columns()) {
    service_column read(each, true);
    for (std::size_t row = 0; read.tells() && !each.is_named(given.key) && row < rows.size(); ++row)
      if (const service state = read(row);
          state == service::out ||
          (state == service::unclear &&
           (read.marks_failures() || is_one_of(squeezed(each.text(row)), failed_states))))
        warnings.add({noun + "-out-of-service", rows.file(), rows.line(row),
                      read.says(row) + ", but the " + noun + " is read as in service",
                      "give it the probability 0, or take the column out"});
  }
}

} // namespace netrel::detail::io
