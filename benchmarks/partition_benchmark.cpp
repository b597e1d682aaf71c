// The published exact methods on the 34-node radio network, from node 25 to node 20.
#include <netrel/analysis/reliability.hpp>
#include <netrel/factoring/factoring.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>
#include <netrel/io/snr.hpp>
#include <netrel/partition/methods.hpp>
#include <netrel/partition/quick_bound.hpp>

#include <benchmark/benchmark.h>

#include <chrono>
#include <utility>

namespace {

using namespace netrel;

struct radio {
  explicit radio(io::network graph) : net(std::move(graph)) {}

  static radio from_table() {
    return radio(io::parse_link_table(io::read_text(NETREL_NETWORKS "/classic/radio34.csv")));
  }

  static radio at_threshold(double threshold) {
    const auto survey = io::parse_snr(io::read_text(NETREL_NETWORKS "/classic/radio34.snr"));
    return radio(io::make_network(survey, {.threshold = threshold}));
  }

  io::network net;
  question<std::size_t> asked = two_terminal(net.node("25"), net.node("20"));
  io::model<double> p = io::make_model<double>(net);
};

using pair_question = question<std::size_t>;
using partition_method = partition_result<double> (*)(const io::network&, const pair_question&,
                                                      const io::model<double>&, const options&,
                                                      const partition_settings&);

void count_events(benchmark::State& state, const event_counts& counts) {
  const auto events = static_cast<double>(counts.success_events + counts.failure_events);
  state.counters["events"] = events;
  state.counters["events/s"] = {events, benchmark::Counter::kIsIterationInvariantRate};
}

/// The first million events, with a hop limit of 9.
void events(benchmark::State& state, partition_method solve, queue_order order) {
  const radio r = radio::from_table();
  partition_result<double> found;
  for ([[maybe_unused]] auto round : state)
    found =
        solve(r.net, r.asked.within_hops(9), r.p, {}, {.order = order, .max_events = 1'000'000});
  count_events(state, found);
  state.counters["gap"] = found.unreliability_upper - found.unreliability_lower;
}

BENCHMARK_CAPTURE(events, ela, ela, queue_order::depth_first);
BENCHMARK_CAPTURE(events, ela_dynamic_event, ela<dynamic_event>, queue_order::depth_first);
BENCHMARK_CAPTURE(events, ela_fifo, ela, queue_order::fifo);
BENCHMARK_CAPTURE(events, ela_most_probable, ela, queue_order::most_probable);
BENCHMARK_CAPTURE(events, ela2, ela2, queue_order::depth_first);
BENCHMARK_CAPTURE(events, cutpath, cutpath, queue_order::depth_first);
BENCHMARK_CAPTURE(events, dotson_cuts, dotson_cuts, queue_order::depth_first);

/// The exact value within 10 hops: a plain path partition, and then the library's own choice.
void ten_hops_ela(benchmark::State& state, path_search paths, loop_control loops) {
  const radio r = radio::from_table();
  partition_result<double> found;
  for ([[maybe_unused]] auto round : state)
    found = ela(r.net, r.asked.within_hops(10), r.p, {}, {.paths = paths, .loops = loops});
  count_events(state, found);
  state.counters["unreliability"] = found.unreliability;
}

void ten_hops_reliability(benchmark::State& state) {
  const radio r = radio::from_table();
  result<double> found;
  for ([[maybe_unused]] auto round : state)
    found = reliability(r.net, r.asked.within_hops(10), r.p, {.threads = 1});
  if (!found.exact)
    state.SkipWithError("the answer is not exact");
  state.counters["unreliability"] = found.unreliability;
}

BENCHMARK_CAPTURE(ten_hops_ela, two_way, path_search::two_way, loop_control::anti_return)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ten_hops_ela, one_way, path_search::one_way, loop_control::anti_return)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ten_hops_ela, two_way_anti_pingpong, path_search::two_way,
                  loop_control::anti_pingpong)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ten_hops_ela, one_way_anti_pingpong, path_search::one_way,
                  loop_control::anti_pingpong)
    ->Unit(benchmark::kMillisecond);
BENCHMARK(ten_hops_reliability)->Unit(benchmark::kMillisecond);

using sweep_method = result<double> (*)(const radio&, const options&);

/// Time and bound width at each threshold in dB. As in the report, the aim is a gap of 0.01.
void sweep(benchmark::State& state, sweep_method solve) {
  const radio r = radio::at_threshold(static_cast<double>(state.range(0)));
  const options goals{.tolerance = 0.01, .time_limit = std::chrono::seconds(1), .threads = 1};
  result<double> found;
  for ([[maybe_unused]] auto round : state)
    found = solve(r, goals);
  state.counters["reliability"] = found.reliability;
  state.counters["gap"] = found.upper - found.lower;
}

template <partition_method Solve, queue_order Order = queue_order::automatic>
result<double> by_partition(const radio& r, const options& goals) {
  const auto found = Solve(r.net, r.asked, r.p, goals, {.order = Order, .min_events = 100});
  return static_cast<const result<double>&>(found);
}

/// With the adaptive threshold it runs as in the report, where nothing tracks the gap.
template <bool AlongPaths, bool Adaptive>
result<double> by_factoring(const radio& r, const options& goals) {
  const options limits = Adaptive ? options{.time_limit = goals.time_limit} : goals;
  const factoring_settings settings{.adaptive_threshold = Adaptive};
  const auto found = AlongPaths ? reduce_partition(r.net, r.asked, r.p, limits, settings)
                                : factoring(r.net, r.asked, r.p, limits, settings);
  return static_cast<const result<double>&>(found);
}

result<double> by_quick_bound(const radio& r, const options& goals) {
  return quick_bound(r.net, r.asked, r.p, goals);
}

result<double> exactly(const radio& r, const options& /*goals*/) {
  return reliability(r.net, r.asked, r.p, {.threads = 1});
}

void thresholds(benchmark::internal::Benchmark* runs) {
  runs->DenseRange(0, 22, 2)->MinTime(0.02)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(sweep, ela_fifo, by_partition<ela, queue_order::fifo>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, ela, by_partition<ela>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, ela2, by_partition<ela2>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, ela_dual, by_partition<ela_dual>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, cutpath, by_partition<cutpath>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, factoring, by_factoring<false, false>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, factoring_adaptive, by_factoring<false, true>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, reduce_partition, by_factoring<true, false>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, reduce_partition_adaptive, by_factoring<true, true>)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, quick_bound, by_quick_bound)->Apply(thresholds);
BENCHMARK_CAPTURE(sweep, reliability_exact, exactly)->Apply(thresholds);

} // namespace
