#pragma once

#include "arguments.hpp"
#include "output.hpp"

#include <netrel/io/network.hpp>
#include <netrel/io/warning.hpp>

// What the command understood of its files. `load_network` and `main` see to it for every verb.
namespace netrel::cli {

/// A verb whose flags say nothing of probabilities is told nothing about them.
void begin_reading(const flag_list& flags);

/// Prints each new warning to standard error and keeps it for the answer. Under `--strict` it
/// throws the first instead.
void tell(const arguments& args, const io::warning_list& warnings);

/// Tells the warnings about a network and its probabilities, and keeps a line on what was read.
void note_reading(const arguments& args, const io::network& net);

/// Every warning so far.
[[nodiscard]] const io::warning_list& warnings_told();

/// Adds `warnings` to the JSON, and the line on what was read to the text.
void add_reading(output& answer);

} // namespace netrel::cli
