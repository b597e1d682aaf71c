#pragma once

#include "allowance.hpp"
#include "cli.hpp"

#include <netrel/measures/network.hpp>
#include <netrel/measures/sheet_rows.hpp>
#include <netrel/measures/sheet_types.hpp>

#include <string>
#include <vector>

// What the verbs `measures` and `report` share.
namespace netrel::cli {

using file_measures = measured_network<io::network, long double>;
using file_sheet = measure_sheet<io::network, long double>;
using file_sheet_settings = sheet_settings<io::network, long double>;
using file_criteria = survival_criteria<io::network, long double>;

/// The network as the file gives it, or as an event has left it.
struct damage_stage {
  std::string event; ///< Empty for the first.
  file_measures net;
};

/// `--degrade`, and the flags that give delays and capacities.
[[nodiscard]] flag_list damage_flags();

/// These verbs work in long double, so they have no `--scalar`.
[[nodiscard]] flag_list without_scalar(flag_list flags);

/// The undamaged network, and then one stage for each event. Links with no probability are perfect.
[[nodiscard]] std::vector<damage_stage> load_stages(const arguments& args, const io::network& net);

/// `measure_sheets`, compiled once.
[[nodiscard]] std::vector<file_sheet> take_measures(const std::vector<damage_stage>& stages,
                                                    const options& allowed,
                                                    const file_sheet_settings& settings);
[[nodiscard]] json sheet_json(const file_sheet& sheet, const io::network& file);

[[nodiscard]] flag_list survival_flags();
/// `base` has the sender and the recipient.
[[nodiscard]] file_criteria load_criteria(const arguments& args, const io::network& file,
                                          const file_measures& last, file_criteria base);
void print_survival(const file_sheet& sheet, const file_criteria& criteria, json& data,
                    std::vector<sheet_row>& rows);

[[nodiscard]] flag_list matrix_flags();
/// Returns the matrices that `--matrix` names if the output is JSON, and otherwise prints them.
json print_matrices(output& out, const arguments& args, const io::network& file,
                    const file_measures& now, allowance& allowed);

} // namespace netrel::cli
