#pragma once

#include "cli.hpp"

#include <netrel/partition/partition_result.hpp>
#include <netrel/partition/settings.hpp>

#include <cstdint>

// What the partition methods of `reliability` share with the verb `formula`.
namespace netrel::cli {

[[nodiscard]] flag_list partition_flags();
[[nodiscard]] partition_settings partition_settings_of(const arguments& args);

void print_event_counts(output& out, std::uint64_t successes, std::uint64_t failures,
                        std::uint64_t undecided);

/// Runs the method that `--method` names, and adds its counts and its trace to `extra`.
template <CommandScalar T>
[[nodiscard]] partition_result<T> run_partition(const task<T>& job, partition_settings settings,
                                                output& extra);

} // namespace netrel::cli
