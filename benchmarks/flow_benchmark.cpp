// The two exact methods for the distribution of the flow, and the inner loop against Boost's.
#include <netrel/flow.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>

#include <benchmark/benchmark.h>

#include <cstdint>
#include <string>
#include <vector>

namespace {

using namespace netrel;
namespace flow = detail::flow;

flow::flow_problem<double> jansen(const std::string& name) {
  const std::string stem = NETREL_NETWORKS "/classic/jansen-" + name;
  io::network net = io::parse_link_table(io::read_text(stem + ".csv"));
  io::add_node_table(net, io::read_text(stem + ".nodes.csv"));
  const io::link_map<double> capacity(
      io::amounts(net.link_data, net.link_data.find(io::headings::capacity), 0.0));
  return flow::flatten_flow(net, detail::indexed_graph(net),
                            two_terminal(net.node("s"), net.node("t")), io::make_model<double>(net),
                            capacity);
}

void distribution(benchmark::State& state, const char* name, flow_method method, double gap) {
  const auto given = jansen(name);
  flow_result<double> found;
  for ([[maybe_unused]] auto pass : state)
    found = flow::distribution(given, detail::budget({.relative_tolerance = gap}), {{}, method});
  state.counters["events"] = static_cast<double>(found.events);
  state.counters["expected_flow"] = found.expected_flow.value;
}

/// Which elements work, in each of some states.
std::vector<std::vector<bool>> draw_states(const flow::flow_problem<double>& given) {
  std::vector<std::vector<bool>> states(1000);
  for (std::uint64_t sample = 0; sample < states.size(); ++sample) {
    detail::random_stream random(1, sample);
    for (const probability<double>& chance : detail::in_one_row(given.net.chances))
      states[sample].push_back(random.unit() < chance.p);
  }
  return states;
}

void thousand_flows_by_augmenter(benchmark::State& state) {
  const auto given = jansen("c");
  const auto states = draw_states(given);
  const flow::stochastic_arcs arcs(given, flow::in_finite_units(given, {}));
  flow::augmenter solver(arcs.net);
  const detail::budget no_limits;
  detail::work_meter pace(no_limits);
  std::vector<flow::condition> parts(arcs.chances.size());
  for ([[maybe_unused]] auto pass : state) {
    double sum = 0;
    for (const std::vector<bool>& up : states) {
      for (std::size_t part = 0; part < parts.size(); ++part)
        parts[part] = up[arcs.net.element_of[part]] ? flow::condition::up : flow::condition::down;
      sum += solver.solve(parts, arcs.net.max_flow, pace).value_or(0);
    }
    state.counters["total_flow"] = sum;
  }
}

void thousand_flows_by_boost(benchmark::State& state) {
  const auto given = jansen("c");
  const auto states = draw_states(given);
  const detail::id links = detail::count(given.net.graph.links);
  detail::max_flow<double> solver(given.net.graph, detail::node_capacities::yes);
  for ([[maybe_unused]] auto pass : state) {
    double sum = 0;
    for (const std::vector<bool>& up : states) {
      for (detail::id e = 0; e < links; ++e)
        solver.set_link_capacity(e, up[e] ? given.capacity[e] : 0);
      for (detail::id e = links; e < up.size(); ++e)
        solver.set_node_capacity(e - links, up[e] ? given.capacity[e] : 0);
      sum += solver.solve(given.ask.sources, given.ask.targets).value_or(0);
    }
    state.counters["total_flow"] = sum;
  }
}

constexpr auto ms = benchmark::kMillisecond;
BENCHMARK_CAPTURE(distribution, a_sweep, "a", flow_method::sweep, 0)->Unit(ms);
BENCHMARK_CAPTURE(distribution, b_sweep, "b", flow_method::sweep, 0)->Unit(ms);
BENCHMARK_CAPTURE(distribution, c_sweep, "c", flow_method::sweep, 0)->Unit(ms);
BENCHMARK_CAPTURE(distribution, a_partition, "a", flow_method::partition, 0)->Unit(ms);
BENCHMARK_CAPTURE(distribution, b_partition_to_1_percent, "b", flow_method::partition, 0.01)
    ->Unit(ms);
BENCHMARK_CAPTURE(distribution, c_partition_to_1_percent, "c", flow_method::partition, 0.01)
    ->Unit(ms);
BENCHMARK(thousand_flows_by_augmenter)->Unit(ms);
BENCHMARK(thousand_flows_by_boost)->Unit(ms);

} // namespace
