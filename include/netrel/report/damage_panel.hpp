// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/measures/sheet.hpp>
#include <netrel/report/settings.hpp>

#include <cstddef>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel::report {

/// The table of measures before and after damage, for `settings::panels`. `stages` and `settings`
/// are as for `measure_sheets`, and `events` names each stage after the first. `names` labels the
/// nodes and links, as an `io::network` does, and must outlive the panel.
///
/// Gathering it takes the time of `measure_sheets`. Throws `input_error` unless there is one more
/// stage than there are events.
template <Graph G, io::Formattable T, LabelsFor<G> Names>
[[nodiscard]] panel damage_panel(std::vector<measured_network<G, T>> stages,
                                 std::vector<std::string> events, const Names& names,
                                 std::type_identity_t<sheet_settings<G, T>> settings = {}) {
  if (stages.size() != events.size() + 1)
    throw input_error("a table of damage needs the undamaged network, and a stage for each event");
  return {"The table of damage", 1,
          [stages = std::move(stages), events = std::move(events), &names,
           settings = std::move(settings)](content& page, const netrel::options& options) {
            std::vector<std::vector<std::string>> table{{"Measure", "Before"}};
            for (const std::string& event : events)
              table.front().push_back("Event " + event);
            bool has_estimates = false;
            for (const measure_sheet<G, T>& sheet : measure_sheets(stages, options, settings)) {
              const std::vector<sheet_row> rows = sheet_rows(sheet, names);
              for (std::size_t i = 0; i < rows.size(); ++i) {
                if (i + 1 == table.size())
                  table.push_back({rows[i].label});
                table[i + 1].push_back(rows[i].value);
                has_estimates = has_estimates || rows[i].detail.starts_with("estimated");
              }
            }
            if (has_estimates)
              page.notes.push_back("In the table of damage, a figure with +/- is estimated from "
                                   "samples, with " +
                                   io::format_number(100 * options.confidence) + "% confidence.");
            page.damage = std::move(table);
          }};
}

} // namespace netrel::report
