#pragma once

#include "cli.hpp"

#include <netrel/measures/dense_matrix.hpp>
#include <netrel/measures/network.hpp>
#include <netrel/measures/units.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// What the verbs `measures` and `report` share.
namespace netrel::cli {

using file_measures = measured_network<io::network, long double>;

/// The default time limit, which holds for each costly measure by itself.
inline constexpr double seconds_for_a_measure = 2;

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

/// The measures of one stage.
struct measure_sheet {
  struct row {
    std::string label;
    std::string value;
    std::string detail{}; ///< A path or a cut.
  };

  void add(std::string_view key, json value, row shown) {
    data[key] = std::move(value);
    rows.push_back(std::move(shown));
  }

  json data = json::object();
  std::vector<row> rows;
};

/// Which measures to take.
struct sheet_request {
  const io::network& file;
  std::optional<std::size_t> source{};
  std::optional<std::size_t> sink{};
  std::optional<std::size_t> max_hops{};
  std::optional<node_question> question{}; ///< For the reliability, if no pair is named.
  std::optional<standard_rate<long double>> bit_rate{};
  std::optional<long double> message_bits{};
  bool probabilities = false; ///< The links have them.
  bool delays = false;        ///< Some stage has them.
  bool capacities = false;    ///< Likewise.
  bool damaged = false;       ///< There are events.
  bool averages = false;
  options limits{};      ///< For each costly measure,
  options pair_limits{}; ///< and for the reliability of the pair.
};

/// A request that names no nodes yet.
[[nodiscard]] sheet_request request_for(const arguments& args, const io::network& net,
                                        const std::vector<damage_stage>& stages);

/// Every stage's sheet has the same rows.
[[nodiscard]] measure_sheet take_measures(const sheet_request& wanted,
                                          const file_measures& original, const file_measures& now);

/// Each pair's lower and upper bound, which are equal where it is exact.
using reliability_cells = dense_matrix<std::pair<long double, long double>>;
[[nodiscard]] reliability_cells pair_reliabilities(const file_measures& now, const options& allowed,
                                                   std::optional<std::size_t> max_hops);

/// The flags that add to a sheet, each set with the function that does so.
[[nodiscard]] flag_list survival_flags();
void add_survival(measure_sheet& sheet, const arguments& args, const sheet_request& wanted,
                  const file_measures& now);

[[nodiscard]] flag_list matrix_flags();
/// Returns the matrices that `--matrix` names if the output is JSON, and otherwise prints them.
json print_matrices(output& out, const arguments& args, const io::network& file,
                    const file_measures& now);

} // namespace netrel::cli
