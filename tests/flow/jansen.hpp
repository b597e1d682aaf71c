#pragma once

#include <netrel/core/question.hpp>
#include <netrel/flow/amounts.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>

#include <cstddef>
#include <string>

namespace netrel::test {

/// One of Jansen's networks: "a", "b", "c" or "example".
struct jansen_network {
  explicit jansen_network(const std::string& name) {
    const std::string stem = NETREL_NETWORKS "/classic/jansen-" + name;
    net = io::parse_link_table(io::read_text(stem + ".csv"));
    if (name != "example")
      io::add_node_table(net, io::read_text(stem + ".nodes.csv"));
    asked = name == "example" ? two_terminal(net.node("1"), net.node("6"))
                              : two_terminal(net.node("s"), net.node("t"));
    capacity = io::link_map<double>(
        io::amounts(net.link_data, &net.link_data.require(io::headings::capacity), 0.0));
  }

  [[nodiscard]] io::model<double> model() const { return io::make_model<double>(net); }

  [[nodiscard]] io::link link(const std::string& from, const std::string& to) const {
    return io::link_lookup(net)(net.node(from), net.node(to)).at(0);
  }

  io::network net;
  question<std::size_t> asked;
  io::link_map<double> capacity;
};

} // namespace netrel::test
