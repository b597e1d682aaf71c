// The reductions, the factoring methods and the enumerative ones. The counter `gap` is the width of
// the bounds.
#include <netrel/enumerative.hpp>
#include <netrel/factoring.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>
#include <netrel/io/snr.hpp>

#include <benchmark/benchmark.h>

#include <chrono>
#include <cmath>
#include <string>

namespace {

using namespace netrel;
using detail::id;
using detail::factoring::strategy;
using flat_problem = detail::problem<double>;

flat_problem between(const io::network& net, const char* from, const char* to) {
  return detail::flatten(net, two_terminal(net.node(from), net.node(to)),
                         io::make_model<double>(net));
}

flat_problem classic(const std::string& name, const char* from, const char* to) {
  return between(io::parse_link_table(io::read_text(NETREL_NETWORKS "/classic/" + name + ".csv")),
                 from, to);
}

void run_factoring(benchmark::State& state, const flat_problem& whole, strategy how,
                   options limits = {}, const factoring_settings& settings = {}) {
  limits.time_limit = std::chrono::seconds(10);
  factoring_result<double> found;
  while (state.KeepRunning())
    found = detail::factoring::solve(whole, how, detail::budget(limits), settings);
  state.counters["gap"] = found.unreliability_upper - found.unreliability_lower;
  state.counters["subproblems"] = static_cast<double>(found.subproblems);
}

void radio15_exact(benchmark::State& state, strategy how) {
  run_factoring(state, classic("radio15", "8", "13"), how);
}

/// The argument is the number of decimal places.
void radio34_tolerance(benchmark::State& state, strategy how) {
  run_factoring(state, classic("radio34", "25", "20"), how,
                {.tolerance = std::pow(10.0, -static_cast<double>(state.range(0)))});
}

/// The argument is the threshold in per cent.
void radio34_fixed(benchmark::State& state, strategy how) {
  run_factoring(state, classic("radio34", "25", "20"), how, {},
                {.threshold = static_cast<double>(state.range(0)) / 100});
}

/// The argument is the SNR threshold in dB.
void radio34_adaptive(benchmark::State& state, strategy how) {
  const io::snr_survey survey =
      io::parse_snr(io::read_text(NETREL_NETWORKS "/classic/radio34.snr"));
  const io::network net =
      io::make_network(survey, {.threshold = static_cast<double>(state.range(0))});
  run_factoring(state, between(net, "25", "20"), how, {}, {.adaptive_threshold = true});
}

using listing_method = result<double> (*)(const flat_problem&);

void radio9_exact(benchmark::State& state, listing_method method) {
  const flat_problem whole = classic("radio9", "1", "2");
  while (state.KeepRunning())
    benchmark::DoNotOptimize(method(whole));
}

result<double> by_states(const flat_problem& whole) {
  return detail::enumerative::sum_all_states(whole, detail::budget());
}

result<double> by_disjoint_products(const flat_problem& whole) {
  return detail::enumerative::sum_disjoint_products(whole, detail::budget());
}

template <set_kind Over>
result<double> by_inclusion_exclusion(const flat_problem& whole) {
  return detail::enumerative::include_and_exclude(whole, detail::budget(), {.over = Over});
}

enum class family { ring, star, ladder };

/// From the first node to the last. The argument is the number of nodes.
void reduce_only(benchmark::State& state, family shape) {
  const auto nodes = static_cast<id>(state.range(0));
  flat_problem whole{{{nodes}}, {detail::goal::reach_all, {0}, {nodes - 1}}};
  std::vector<detail::link>& links = whole.net.graph.links;
  for (id v = 0; v < nodes; ++v) {
    if (shape != family::ladder)
      links.push_back({v, shape == family::ring ? (v + 1) % nodes : 1});
    if (shape == family::ladder && v % 2 == 0)
      links.push_back({v, v + 1});
    if (shape == family::ladder && v + 2 < nodes)
      links.push_back({v, v + 2});
  }
  whole.net.chances.nodes.resize(nodes);
  whole.net.chances.links.assign(links.size(), fails_with(1e-6));
  while (state.KeepRunning())
    benchmark::DoNotOptimize(detail::reduce_problem(whole));
}

void in_ms(benchmark::internal::Benchmark* run) {
  run->Unit(benchmark::kMillisecond);
}

void sizes(benchmark::internal::Benchmark* run) {
  run->Apply(in_ms)->Arg(600)->Arg(1'000'000);
}

BENCHMARK_CAPTURE(reduce_only, ring, family::ring)->Apply(sizes);
BENCHMARK_CAPTURE(reduce_only, star, family::star)->Apply(sizes);
BENCHMARK_CAPTURE(reduce_only, ladder, family::ladder)->Apply(sizes);
BENCHMARK_CAPTURE(radio15_exact, factoring, strategy::one_link)->Apply(in_ms);
BENCHMARK_CAPTURE(radio15_exact, reduce_partition, strategy::whole_path)->Apply(in_ms);
BENCHMARK_CAPTURE(radio34_tolerance, factoring, strategy::one_link)
    ->Apply(in_ms)
    ->DenseRange(3, 9, 2);
BENCHMARK_CAPTURE(radio34_tolerance, reduce_partition, strategy::whole_path)
    ->Apply(in_ms)
    ->DenseRange(3, 9, 2);
BENCHMARK_CAPTURE(radio34_fixed, factoring, strategy::one_link)->Apply(in_ms)->Arg(90)->Arg(96);
BENCHMARK_CAPTURE(radio34_fixed, reduce_partition, strategy::whole_path)
    ->Apply(in_ms)
    ->Arg(90)
    ->Arg(96);
BENCHMARK_CAPTURE(radio34_adaptive, factoring, strategy::one_link)
    ->Apply(in_ms)
    ->DenseRange(0, 15, 5);
BENCHMARK_CAPTURE(radio34_adaptive, reduce_partition, strategy::whole_path)
    ->Apply(in_ms)
    ->DenseRange(0, 15, 5);
BENCHMARK_CAPTURE(radio9_exact, enumeration, by_states)->Apply(in_ms);
BENCHMARK_CAPTURE(radio9_exact, disjoint_products, by_disjoint_products)->Apply(in_ms);
BENCHMARK_CAPTURE(radio9_exact, over_paths, by_inclusion_exclusion<set_kind::paths>)->Apply(in_ms);
BENCHMARK_CAPTURE(radio9_exact, over_cuts, by_inclusion_exclusion<set_kind::cuts>)->Apply(in_ms);

} // namespace
