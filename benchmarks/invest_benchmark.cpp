// The efficient frontier and the nonlinear models on Jansen's networks, and the path LP at scale.
#include "data_file.hpp"

#include <netrel/invest.hpp>
#include <netrel/io/gml.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>

#include <benchmark/benchmark.h>

#include <string>

namespace {

using namespace netrel;

struct scenario {
  scenario(const std::string& name, double budget)
      : net(load(NETREL_NETWORKS "/classic/jansen-" + name)), prices(budget, 400, 1) {}

  static io::network load(const std::string& stem) {
    io::network read = io::parse_link_table(io::read_text(stem + ".csv"));
    io::add_node_table(read, io::read_text(stem + ".nodes.csv"));
    return read;
  }

  io::network net;
  funds<> prices;
  question<std::size_t> asked = two_terminal(net.node("s"), net.node("t"));
  io::model<double> model = io::make_model<double>(net);
  io::link_map<double> capacity{
      io::amounts(net.link_data, net.link_data.find(io::headings::capacity), 0.0)};
};

void frontier(benchmark::State& state, const char* name, double budget) {
  const scenario s(name, budget);
  for ([[maybe_unused]] auto pass : state)
    state.counters["points"] = static_cast<double>(
        efficient_frontier(s.net, s.asked, s.model, s.capacity, s.prices).size());
}

void plan(benchmark::State& state, const char* name, double budget, investment_model chosen) {
  const scenario s(name, budget);
  for ([[maybe_unused]] auto pass : state) {
    const auto after = invest(s.net, s.asked, s.model, s.capacity, s.prices, chosen).after;
    state.counters["reliability"] = after.reliability.reliability;
    state.counters["flow"] = after.flow.value_or(flow_figures{}).lower_bound;
  }
}

void path_program(benchmark::State& state, const char* file, const char* from, const char* to) {
  const auto path = netrel::benchmarks::data_file(file);
  if (!path)
    return state.SkipWithError(netrel::benchmarks::no_data);
  const io::network net = io::parse_gml(io::read_text(*path));
  const auto asked = two_terminal(net.node(from), net.node(to));
  for ([[maybe_unused]] auto pass : state)
    state.counters["flow"] = flow_lower_bound(net, asked, uniform(0.99), uniform(10)).lower_bound;
}

BENCHMARK_CAPTURE(frontier, a_6800, "a", 6800)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(frontier, b_2000, "b", 2000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(frontier, c_2000, "c", 2000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(plan, b_1200_reliability, "b", 1200, investment_model::reliability)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(plan, b_2000_flomax, "b", 2000, investment_model::flomax)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(path_program, germany50, "sndlib/germany50.gml", "0", "20")
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(path_program, europe, "backbone/europe.gml", "1323", "1008")
    ->Unit(benchmark::kMillisecond);

} // namespace
