// Supply, scenarios and design on one thread, each beside the plain way to the same answer.
#include "data_file.hpp"

#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/supply.hpp>
#include <netrel/io/read.hpp>
#include <netrel/io/supply.hpp>
#include <netrel/planning.hpp>

#include <benchmark/benchmark.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace {

namespace io = netrel::io;
using netrel::benchmarks::data_file;
using supply_question = netrel::supply_question<std::size_t, double>;
using candidate = netrel::candidate<std::size_t, double>;

const netrel::options one_thread{.threads = 1};
const netrel::uniform good_links(0.99);

void with_network(benchmark::State& state, const char* file,
                  std::invocable<const io::network&> auto measure) {
  if (const auto path = data_file(file))
    measure(io::read_network(*path, {.undirected = true}));
  else
    state.SkipWithError(netrel::benchmarks::no_data);
}

void time_supply(benchmark::State& state, const io::network& net, const supply_question& asked) {
  while (state.KeepRunning())
    if (!supply(net, asked, good_links, one_thread).exact)
      return state.SkipWithError("the answer is not exact");
}

void supply_all_nodes(benchmark::State& state) {
  with_network(state, "utility/Net6.inp", [&](const io::network& net) {
    time_supply(state, net, {.sources = io::sources_of(net)});
  });
}

/// The cost of one node depends on the node, so they take turns.
void supply_one_node(benchmark::State& state) {
  with_network(state, "utility/Net6.inp", [&](const io::network& net) {
    const std::vector<std::size_t> sources = io::sources_of(net);
    constexpr std::size_t stride = 337;
    for (std::size_t node = 0; state.KeepRunning(); node = (node + stride) % net.node_count())
      benchmark::DoNotOptimize(
          reliability(net, netrel::any_to_any(sources, std::vector{node}), good_links, one_thread));
  });
}

void supply_on_strip(benchmark::State& state) {
  constexpr std::size_t width = 4;
  io::network net;
  for (std::size_t v = 0; v < static_cast<std::size_t>(state.range(0)); ++v) {
    net.add_node(std::to_string(v));
    if (v % width > 0)
      net.add_link(v - 1, v, false);
    if (v >= width)
      net.add_link(v - width, v, false);
  }
  time_supply(state, net, {.sources = {0}});
}

constexpr std::size_t scenario_count = 10'000;

/// Each scenario weakens `changes` links in a row.
std::vector<netrel::scenario<double>> scenarios_for(const io::network& net, std::int64_t changes) {
  std::vector<netrel::scenario<double>> all(scenario_count);
  for (std::size_t i = 0; i < scenario_count; ++i)
    for (std::size_t j = i; j < i + static_cast<std::size_t>(changes); ++j)
      all[i].links.push_back(
          {j % net.links().size(), netrel::fails_with(0.01 + 0.001 * static_cast<double>(j % 41))});
  return all;
}

void scenarios_together(benchmark::State& state) {
  with_network(state, "zoo/Kdl.gml", [&](const io::network& net) {
    const netrel::compiled_model model = compile(net, netrel::all_terminal(), good_links);
    const auto usual = probabilities_of(net, good_links);
    const netrel::scenario_set<double> all(scenarios_for(net, state.range(0)));
    while (state.KeepRunning())
      benchmark::DoNotOptimize(evaluate_over(model, usual, all, one_thread));
  });
}

void scenarios_apart(benchmark::State& state) {
  with_network(state, "zoo/Kdl.gml", [&](const io::network& net) {
    const netrel::compiled_model model = compile(net, netrel::all_terminal(), good_links);
    const auto usual = probabilities_of(net, good_links);
    const auto all = scenarios_for(net, state.range(0));
    auto chances = usual;
    while (state.KeepRunning())
      for (const netrel::scenario<double>& one : all) {
        chances.links = usual.links;
        for (const auto& [link, chance] : one.links)
          chances.links[link] = chance;
        benchmark::DoNotOptimize(model.evaluate(chances));
      }
  });
}

std::vector<candidate> absent_links(const io::network& net) {
  std::set<std::pair<std::size_t, std::size_t>> present;
  for (const auto& link : net.links())
    present.insert(std::minmax(link.source, link.target));
  std::vector<candidate> absent;
  for (std::size_t b = 0; b < net.node_count(); ++b)
    for (std::size_t a = 0; a < b; ++a)
      if (!present.contains({a, b}))
        absent.push_back({.source = a, .target = b, .chance = netrel::works_with(0.99)});
  return absent;
}

void candidates_together(benchmark::State& state) {
  with_network(state, "sndlib/germany50.gml", [&](const io::network& net) {
    const std::vector<candidate> absent = absent_links(net);
    while (state.KeepRunning())
      benchmark::DoNotOptimize(
          rank_candidates(net, netrel::all_terminal(), good_links, absent, {}, one_thread));
  });
}

void candidates_apart(benchmark::State& state) {
  with_network(state, "sndlib/germany50.gml", [&](const io::network& net) {
    const std::vector<candidate> absent = absent_links(net);
    while (state.KeepRunning())
      for (const candidate& added : absent) {
        io::network built = net;
        built.add_link(added.source, added.target, false);
        benchmark::DoNotOptimize(
            reliability(built, netrel::all_terminal(), good_links, one_thread));
      }
  });
}

BENCHMARK(supply_all_nodes)->Unit(benchmark::kMillisecond);
BENCHMARK(supply_one_node)->Iterations(10)->Unit(benchmark::kMillisecond);
BENCHMARK(supply_on_strip)->Arg(4'000)->Arg(40'000)->Unit(benchmark::kMillisecond);
BENCHMARK(scenarios_together)->Arg(50)->Arg(899)->Unit(benchmark::kMillisecond);
BENCHMARK(scenarios_apart)->Arg(50)->Arg(899)->Unit(benchmark::kMillisecond);
BENCHMARK(candidates_together)->Unit(benchmark::kMillisecond);
BENCHMARK(candidates_apart)->Unit(benchmark::kMillisecond);

} // namespace
