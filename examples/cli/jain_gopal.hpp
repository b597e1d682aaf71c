#pragma once

#include "cli.hpp"

#include <netrel/flow/jain_gopal.hpp>

// `importance --index jain-gopal`.
namespace netrel::cli {

/// `--path-length` and `--max-paths`.
[[nodiscard]] flag_list jain_gopal_flags();
[[nodiscard]] jain_gopal_settings jain_gopal_settings_of(const arguments& args);

/// Reads the network and the question, and prints the index of each link and node. It reads
/// `network_flags`, `probability_flags`, `question_flags`, `limit_flags` and the flags above.
void run_jain_gopal(const arguments& args, output& out);

} // namespace netrel::cli
