#pragma once

#include "support/random_problem.hpp"

#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>
#include <netrel/partition.hpp>

#include <array>
#include <string>

namespace netrel::test {

using detail::partition::method;

inline constexpr std::array all_methods{method::ela,     method::ela2,   method::ela_dual,
                                        method::cutpath, method::dotson, method::dotson_cuts};

inline io::text_file classic_file(const std::string& name) {
  return io::read_text(NETREL_NETWORKS "/classic/" + name);
}

/// A network with a two-terminal question.
struct posed_pair {
  posed_pair(io::network graph, const std::string& from, const std::string& to)
      : net(std::move(graph)), asked(two_terminal(net.node(from), net.node(to))),
        p(io::make_model<double>(net)) {}

  posed_pair(const std::string& name, const std::string& from, const std::string& to)
      : posed_pair(io::parse_link_table(classic_file(name)), from, to) {}

  io::network net;
  question<std::size_t> asked;
  io::model<double> p;
};

inline partition_result<rational> partition_exactly(method which, const exact_problem& problem,
                                                    const partition_settings& settings = {}) {
  return detail::partition::run<automatic_event>(which, problem, detail::budget(), settings);
}

/// Every kind of question and graph, with a hop limit for a third of the seeds.
inline exact_problem varied_problem(unsigned seed) {
  recipe wanted{.max_uncertain = 8, .hop_limits = seed % 3 == 0};
  if (seed % 2 == 0)
    wanted.kind = question_kind::two_terminal;
  return random_problem(seed, wanted);
}

} // namespace netrel::test
