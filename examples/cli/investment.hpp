#pragma once

#include "capacities.hpp"
#include "cli.hpp"

#include <netrel/invest/funds.hpp>
#include <netrel/invest/plan.hpp>
#include <netrel/report/settings.hpp>

#include <string_view>
#include <vector>

// The command's way into netrel::invest, for every verb that needs it. This header needs no solver;
// in a build without them, the functions that plan throw an `error` that says what is missing.
namespace netrel::cli {

using network_plan = investment_plan<io::network>;

struct investment_inputs {
  io::model<double> model;
  element_amounts capacity;
  funds<element_amounts, element_amounts> prices;
  investment_settings settings;
};

/// `--budget`, `--step-cost`, `--capacity-cost`, and the settings of a search.
[[nodiscard]] flag_list investment_flags();

/// Reads those, `probability_flags` and `capacity_flags`. Throws `input_error` if something is
/// missing that the model needs; `model` is named as `--model` names it, and may be `frontier`.
[[nodiscard]] investment_inputs load_investment(const arguments& args, const io::network& net,
                                                std::string_view model);

[[nodiscard]] network_plan plan_of(const io::network& net, const node_question& asked,
                                   const investment_inputs& given, investment_model chosen,
                                   const netrel::options& options);

[[nodiscard]] std::vector<network_plan> frontier_of(const io::network& net,
                                                    const node_question& asked,
                                                    const investment_inputs& given,
                                                    const netrel::options& options);

[[nodiscard]] report::panel frontier_panel_of(const io::network& net, const node_question& asked,
                                              const investment_inputs& given);

} // namespace netrel::cli
