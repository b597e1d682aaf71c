#pragma once

#include "arguments.hpp"
#include "numbers.hpp"
#include "output.hpp"

#include <netrel/core/question.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// The flags that verbs share, each set with the function that reads it.
namespace netrel::cli {

/// `FILE`, `--format`, `--directed`, `--nodes`, `--groups`, and each format's own flags.
[[nodiscard]] flag_list network_flags();
[[nodiscard]] io::read_settings read_settings_of(const arguments& args);
/// Also prints the warnings, and keeps them for the answer; see reading.hpp.
[[nodiscard]] io::network load_network(const arguments& args);

/// `--link-p`, `--node-p`, `--p-column` and their like, and `--scalar`.
[[nodiscard]] flag_list probability_flags();
[[nodiscard]] io::model_settings model_settings_of(const arguments& args);
template <CommandScalar T>
[[nodiscard]] io::model<T> load_model(const arguments& args, const io::network& net);

/// Whether the flags or the file give link probabilities, for verbs that can do without.
[[nodiscard]] bool has_probabilities(const arguments& args, const io::network& net);

using node_question = question<std::size_t>;

/// `--from`, `--to`, `--from-any`, `--to-any`, `--terminals`, `--all-terminals`, `--max-hops`.
[[nodiscard]] flag_list question_flags();
/// Whether the flags or the file ask a question.
[[nodiscard]] bool has_question(const arguments& args, const io::network& net);
[[nodiscard]] node_question load_question(const arguments& args, const io::network& net);

/// The nodes that a flag lists by id or label; none if it was not given.
[[nodiscard]] std::vector<std::size_t> load_nodes(const arguments& args, std::string_view name,
                                                  const io::network& net);

/// In words, as in `s reaches t`.
[[nodiscard]] std::string describe(const node_question& asked, const io::network& net);

/// How JSON names an element: `node` and `label`, or `source`, `target` and `directed`.
[[nodiscard]] json identify(const io::network& net, std::size_t node);
[[nodiscard]] json identify(const io::network& net, const io::link& link);

} // namespace netrel::cli
