// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/direction.hpp>
#include <netrel/io/detail/words.hpp>
#include <netrel/io/settings.hpp>
#include <netrel/io/table.hpp>
#include <netrel/io/warning.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

// Elements that their file marks as out of service.
namespace netrel::detail::io {

enum class service { in, out, unclear };

class service_column {
public:
  /// A table's headings are the user's own, and are taken more widely than a tool's attributes.
  service_column(const io::column& values, bool is_table) : values_(&values), is_table_(is_table) {
    std::vector<word> words = words_of(values.name());
    std::erase_if(words, [&](const word& w) {
      return w.bracketed || w.text == "is" ||
             (is_table &&
              is_one_of(w.text, "link|line|br|branch|circuit|cable|pipe|edge|asset|oper|"
                                "admin|lifecycle|initial|current|flag"));
    });
    const std::string key = joined(words);
    if (is_one_of(key, "inservice|inserv|active|enabled|operational|inuse|inoperation|energized|"
                       "energised|installed|built|commissioned|inbetrieb|aktiv|enservice"))
      kind_ = kind::in_flag;
    else if (is_one_of(key, "outofservice|outserv|oos|inactive|disabled|decommissioned|retired|"
                            "planned|removed|deleted|abandoned|underconstruction"))
      kind_ = kind::out_flag;
    else if (is_one_of(key, "status|state|stat|servicestatus|operationalstatus|operatingstatus|"
                            "zustand|etat|estado|statut"))
      kind_ = kind::status;
    else if (is_one_of(key, "normallyopen|open"))
      kind_ = kind::open_flag;
  }

  [[nodiscard]] bool tells() const noexcept { return kind_ != kind::other && !values_->empty(); }
  [[nodiscard]] const io::column& values() const noexcept { return *values_; }

  [[nodiscard]] service operator()(std::size_t row) {
    const std::string_view cell = values_->text(row);
    const auto [entry, is_new] = known_.try_emplace(cell, service::in);
    if (is_new && !cell.empty())
      entry->second = read(cell);
    return entry->second;
  }

  [[nodiscard]] std::string says(std::size_t row) const {
    return "column " + cite(values_->name()) + " says " + cite(values_->text(row));
  }

private:
  enum class kind { other, in_flag, out_flag, open_flag, status };

  [[nodiscard]] service read(std::string_view cell) const {
    const std::string text = squeezed(cell);
    if (is_one_of(text,
                  "outofservice|notinservice|oos|out|off|offline|inactive|disabled|"
                  "decommissioned|decommissioning|retired|abandoned|removed|deleted|dismantled|"
                  "disconnected|cancelled|canceled|planned|proposed|future|underconstruction|"
                  "notbuilt|mothballed|ausserbetrieb|geplant|stillgelegt|horsservice"))
      return service::out;
    // An open switch carries nothing, but an open valve does.
    if (is_one_of(text, "down|failed|faulty|broken|maintenance|standby|spare|normallyopen") ||
        (is_table_ && is_one_of(text, "open|closed") && has_both_positions()))
      return service::unclear;
    if (kind_ == kind::status) // where 0 may be a code like any other
      return is_one_of(text, "false|no")    ? service::out
             : cell == "0" || cell == "0.0" ? (is_switch() ? service::out : service::unclear)
                                            : service::in;
    const auto truth = cell.size() > longest_flag ? std::nullopt : truth_of(cell);
    if (!truth || *truth == (kind_ == kind::in_flag))
      return service::in;
    return kind_ == kind::open_flag ? service::unclear : service::out;
  }

  [[nodiscard]] bool has_value(std::string_view names) const {
    for (const std::size_t row : values_->rows())
      if (is_one_of(lowercase(values_->text(row)), names))
        return true;
    return false;
  }

  [[nodiscard]] bool has_both_positions() const {
    if (!has_both_)
      has_both_ = has_value("open") && has_value("closed");
    return *has_both_;
  }

  [[nodiscard]] bool is_switch() const { return has_value("1|1.0") && !has_value("2|3|-1"); }

  static constexpr std::size_t longest_flag = 9;

  const io::column* values_;
  bool is_table_;
  kind kind_ = kind::other;
  std::unordered_map<std::string_view, service> known_;
  mutable std::optional<bool> has_both_;
};

/// Marks in `skipped` the rows of links that are out of service, and warns as the setting asks.
inline void mark_idle_links(const io::table& rows, io::idle_links setting, bool is_table,
                            std::vector<bool>& skipped, io::warning_list& warnings) {
  for (const io::column& each : rows.columns()) {
    service_column read(each, is_table);
    for (std::size_t row = 0; setting != io::idle_links::keep && read.tells() && row < rows.size();
         ++row) {
      const service state = skipped[row] ? service::in : read(row);
      skipped[row] = skipped[row] || state == service::out;
      if (state == service::out && setting == io::idle_links::warn)
        warnings.add({"out-of-service", rows.file(), rows.line(row),
                      read.says(row) + ", so this link is left out",
                      "give --out-of-service skip or --out-of-service keep"});
      else if (state == service::unclear)
        warnings.add({"service-unclear", rows.file(), rows.line(row),
                      read.says(row) + ", but every such link is read as in service",
                      "take out those that are not, or give --out-of-service keep"});
    }
  }
}

/// A node cannot be left out without its links, so this only warns.
inline void warn_of_idle_nodes(const io::table& rows, io::warning_list& warnings) {
  for (const io::column& each : rows.columns()) {
    service_column read(each, true);
    for (std::size_t row = 0; read.tells() && row < rows.size(); ++row)
      if (read(row) == service::out)
        warnings.add({"node-out-of-service", rows.file(), rows.line(row),
                      read.says(row) + ", but the node is read as in service",
                      "give it the probability 0, or take the column out"});
  }
}

} // namespace netrel::detail::io
