// Samples a second of each sampler, side by side; the work of rare-event estimates; and memory.
#include "data_file.hpp"
#include "stack_search.hpp"

#include <netrel/io/gml.hpp>
#include <netrel/io/network_tables.hpp>
#include <netrel/sampling.hpp>

#include <benchmark/benchmark.h>
#include <boost/graph/adjacency_list.hpp>

#include <sys/resource.h>

#include <array>
#include <cmath>
#include <exception>
#include <functional>
#include <iostream>
#include <string>

namespace {

namespace sampling = netrel::detail::sampling;
using problem = netrel::detail::problem<double>;
using method = std::function<sampling::outcome(const problem&, const sampling::job&)>;
using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

template <netrel::Graph G, netrel::QuestionFor<G> Q>
problem with_failures(double q, const G& g, const Q& asked) {
  return netrel::detail::flatten(g, asked, netrel::uniform(netrel::fails_with(q)));
}

benchmark::internal::Benchmark* add(const std::string& name,
                                    const std::function<void(benchmark::State&)>& body) {
  return benchmark::RegisterBenchmark(name.c_str(), body)->Unit(benchmark::kMillisecond);
}

/// Reduction and set-up are timed too. Compare threads by real time, and all else by CPU time.
benchmark::internal::Benchmark* add_rate(const std::string& name, const problem& given,
                                         const method& run, std::uint64_t samples,
                                         unsigned threads = 1, bool reduce = true) {
  return add(name, [=](benchmark::State& state) {
    for ([[maybe_unused]] auto pass : state)
      benchmark::DoNotOptimize(
          run(given, {{.threads = threads}, {.samples = samples, .reduce = reduce}}));
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(samples));
  });
}

void add_rates(const std::string& network, const problem& given) {
  const std::string name = "rate/" + network + "/";
  add_rate(name + "stack-search", given, sampling::sample_singly<sampling::stack_search>, 20'000);
  add_rate(name + "alg1", given, sampling::run_alg1, 20'000);
  add_rate(name + "alg2", given, sampling::run_alg2, 5'000);
  add_rate(name + "map", given, sampling::run_map, 20'000);
  const std::array sets{"portable", "avx2", "avx512"};
  for (unsigned i = 0; i <= static_cast<unsigned>(sampling::widest_instruction_set()); ++i) {
    const auto run = [i](const problem& whole, const sampling::job& asked) {
      return sampling::series_system(whole, true)
          .sample(asked, static_cast<sampling::instruction_set>(i));
    };
    add_rate(name + "monte-carlo/" + sets.at(i), given, run, 1'000'000);
  }
  add_rate(name + "monte-carlo/unreduced", given, sampling::run_monte_carlo<double>, 1'000'000, 1,
           false);
  for (const unsigned threads : {1U, 2U})
    add_rate("threads/" + network + "/" + std::to_string(threads), given,
             sampling::run_monte_carlo<double>, 10'000'000, threads)
        ->UseRealTime();
}

/// The time to an interval 1% wide, which is a relative standard error of about 0.25%.
void add_rare(const std::string& name, const problem& given) {
  add("rare/" + name, [=](benchmark::State& state) {
    netrel::estimate fails;
    for ([[maybe_unused]] auto pass : state)
      fails =
          sampling::run_rare_event(given, {{.relative_tolerance = 0.01, .threads = 1}, {}}).fails;
    state.counters["log10_unreliability"] = std::log10(fails.value);
    state.counters["log10_relative_error"] = std::log10(fails.standard_error / fails.value);
    state.counters["samples"] = static_cast<double>(fails.samples);
  });
}

/// The peak is the whole process's, so sizes must rise, and these are best run alone.
void add_memory(std::size_t side) {
  add("memory/grid" + std::to_string(side), [=](benchmark::State& state) {
    const problem given =
        with_failures(0.01, netrel::generate_grid(side, side).as<graph>(), netrel::all_terminal());
    for ([[maybe_unused]] auto pass : state)
      benchmark::DoNotOptimize(
          sampling::run_monte_carlo(given, {{.threads = 1}, {.samples = 2048}}));
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const auto links = static_cast<double>(given.net.graph.links.size());
    state.counters["links"] = links;
    state.counters["peak_bytes_a_link"] = 1024 * static_cast<double>(usage.ru_maxrss) / links;
  })->Iterations(1);
}

void add_all() {
  const auto grid = netrel::generate_grid(10, 10).as<graph>();
  add_rates("grid10x10/all", with_failures(0.1, grid, netrel::all_terminal()));
  add_rates("grid10x10/pair", with_failures(0.1, grid, netrel::two_terminal(0, 99)));
  if (const auto path = netrel::benchmarks::data_file("zoo/Kdl.gml")) {
    const auto kdl = netrel::io::parse_gml(netrel::io::read_text(*path));
    add_rates("Kdl/all", with_failures(0.01, kdl, netrel::all_terminal()));
    add_rates("Kdl/pair",
              with_failures(0.01, kdl, netrel::two_terminal(kdl.node("299"), kdl.node("421"))));
  }

  const auto solid = netrel::io::parse_link_table(
      netrel::io::read_text(NETREL_NETWORKS "/lattice/dodecahedron.csv"));
  const auto cube = netrel::generate_hypercube(7).as<graph>();
  for (const int power : {1, 3, 6}) {
    const double q = std::pow(10, -power);
    const std::string suffix = "/1e-" + std::to_string(power);
    add_rare("dodecahedron" + suffix,
             with_failures(q, solid, netrel::two_terminal(solid.node("1"), solid.node("16"))));
    add_rare("hypercube7/pair" + suffix, with_failures(q, cube, netrel::two_terminal(0, 127)));
    add_rare("hypercube7/all" + suffix, with_failures(q, cube, netrel::all_terminal()));
  }
  for (const std::size_t side : {224U, 448U, 708U})
    add_memory(side);
}

} // namespace

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  add_all();
  benchmark::RunSpecifiedBenchmarks();
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
