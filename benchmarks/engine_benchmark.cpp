// The exact engine on one thread: a solve beside what a compiled model, importance and all pairs
// cost. Networks that are not bundled come from the folder that NETREL_DATA names.
#include "data_file.hpp"

#include <netrel/analysis/all_pairs.hpp>
#include <netrel/analysis/importance.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/io/gml.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>

#include <benchmark/benchmark.h>

#include <filesystem>
#include <string>

namespace {

namespace io = netrel::io;

struct speed_case {
  std::string file;
  std::string link_p;
  std::string from{}; ///< Empty for all terminals.
  std::string to{};
};

template <netrel::Scalar T>
struct loaded_case {
  io::network net;
  netrel::question<std::size_t> asked;
  io::model<T> model;
};

const netrel::options one_thread{.threads = 1};

template <netrel::Scalar T = long double>
void with_case(benchmark::State& state, const speed_case& which,
               std::invocable<const loaded_case<T>&> auto measure) {
  const auto path = netrel::benchmarks::data_file(which.file);
  if (!path)
    return state.SkipWithError(netrel::benchmarks::no_data);
  const io::text_file text = io::read_text(*path);
  const io::network net =
      path->extension() == ".gml" ? io::parse_gml(text) : io::parse_link_table(text);
  measure(loaded_case<T>{net,
                         which.from.empty()
                             ? netrel::question<std::size_t>{}
                             : netrel::two_terminal(net.node(which.from), net.node(which.to)),
                         io::make_model<T>(net, {.link_p = which.link_p})});
}

template <netrel::Scalar T>
void fresh_solve(benchmark::State& state, const speed_case& which) {
  with_case<T>(state, which, [&](const loaded_case<T>& given) {
    while (state.KeepRunning())
      benchmark::DoNotOptimize(reliability(given.net, given.asked, given.model, one_thread));
  });
}

template <netrel::Scalar T>
void compiled_evaluation(benchmark::State& state, const speed_case& which) {
  with_case<T>(state, which, [&](const loaded_case<T>& given) {
    const netrel::compiled_model model = compile(given.net, given.asked, given.model, one_thread);
    const auto chances = probabilities_of(given.net, given.model);
    while (state.KeepRunning())
      benchmark::DoNotOptimize(model.evaluate(chances));
    state.counters["operations"] = static_cast<double>(model.operations());
  });
}

void compiled_importance(benchmark::State& state, const speed_case& which) {
  with_case(state, which, [&](const loaded_case<long double>& given) {
    const netrel::compiled_model model = compile(given.net, given.asked, given.model, one_thread,
                                                 {netrel::perfect_nodes::differentiable});
    const auto chances = probabilities_of(given.net, given.model);
    while (state.KeepRunning())
      benchmark::DoNotOptimize(importance(model, chances));
  });
}

/// From the graph, so with its compilation.
void all_importance(benchmark::State& state, const speed_case& which) {
  with_case(state, which, [&](const loaded_case<long double>& given) {
    while (state.KeepRunning())
      benchmark::DoNotOptimize(importance(given.net, given.asked, given.model, one_thread));
  });
}

void pairs_together(benchmark::State& state, const speed_case& which) {
  with_case(state, which, [&](const loaded_case<long double>& given) {
    while (state.KeepRunning())
      benchmark::DoNotOptimize(all_pairs(given.net, given.model, one_thread));
  });
}

void pairs_apart(benchmark::State& state, const speed_case& which) {
  with_case(state, which, [&](const loaded_case<long double>& given) {
    while (state.KeepRunning())
      for (std::size_t a = 0; a < given.net.node_count(); ++a)
        for (std::size_t b = 0; b < a; ++b)
          benchmark::DoNotOptimize(
              reliability(given.net, netrel::two_terminal(a, b), given.model, one_thread));
  });
}

void add_case(const char* kind, void (*measure)(benchmark::State&, const speed_case&),
              const speed_case& which) {
  const std::string name = std::filesystem::path(which.file).stem().string() +
                           (which.from.empty() ? "/" : "-pair/") + kind;
  benchmark::RegisterBenchmark(name.c_str(), measure, which)->Unit(benchmark::kMillisecond);
}

} // namespace

int main(int argc, char** argv) {
  for (const speed_case& which : {speed_case{"zoo/Kdl.gml", "0.99"},
                                  {"zoo/Kdl.gml", "0.99", "299", "421"},
                                  {"backbone/africa.gml", "0.99"},
                                  {"backbone/africa.gml", "0.99", "5080", "4809"},
                                  {"backbone/south_america.gml", "0.99"},
                                  {"lattice/grid10x10.csv", "0.9", "1", "100"},
                                  {"lattice/grid11x11.csv", "0.9"},
                                  {"backbone/europe_nosc.gml", "0.99"}}) {
    add_case("solve", fresh_solve<long double>, which);
    add_case("evaluate", compiled_evaluation<long double>, which);
    add_case("solve-double", fresh_solve<double>, which);
    add_case("evaluate-double", compiled_evaluation<double>, which);
    add_case("importance", compiled_importance, which);
    add_case("compile-and-importance", all_importance, which);
  }
  add_case("pairs-together", pairs_together, {"zoo/Cogentco.gml", "0.99"});
  add_case("pairs-apart", pairs_apart, {"zoo/Cogentco.gml", "0.99"});
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
