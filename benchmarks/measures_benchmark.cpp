// Each two-node measure on world.gml beside the bare Boost call on a ready-made graph. `prepared`
// asks a measured_network; `from_graph` also pays for checking and copying the graph.

#include "data_file.hpp"

#include <netrel/io/file.hpp>
#include <netrel/io/gml.hpp>
#include <netrel/io/model.hpp>
#include <netrel/measures/all_pairs.hpp>
#include <netrel/measures/routes.hpp>
#include <netrel/measures/throughput.hpp>

#include <benchmark/benchmark.h>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>

#include <cmath>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace {

struct cable {
  double delay = 0;
  double capacity = 0;
  double p = 0;
  double minus_log_p = 0;
};
using graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, cable>;

struct pipe_arc {
  double capacity = 0;
  double residual = 0;
  boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>::edge_descriptor back;
};

/// What a user of Boost would build by hand before asking for a flow.
class bare_flow {
public:
  explicit bare_flow(std::size_t nodes) : g_(nodes) {}

  void add(std::size_t from, std::size_t to, double forward, double backward) {
    const auto there = add_edge(from, to, g_).first;
    const auto back = add_edge(to, from, g_).first;
    g_[there] = {forward, 0, back};
    g_[back] = {backward, 0, there};
  }

  double operator()(std::size_t source, std::size_t sink) {
    return boost::boykov_kolmogorov_max_flow(g_, get(&pipe_arc::capacity, g_),
                                             get(&pipe_arc::residual, g_), get(&pipe_arc::back, g_),
                                             get(boost::vertex_index, g_), source, sink);
  }

private:
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, pipe_arc>
      g_;
};

graph read_world(const std::filesystem::path& path) {
  const netrel::io::network net = netrel::io::parse_gml(netrel::io::read_text(path));
  const std::vector<double> km =
      netrel::io::amounts(net.link_data, net.link_data.find(netrel::io::headings::length), 1.0);
  graph g(net.node_count());
  for (const netrel::io::link& l : net.links()) {
    const double length = km[l.index];
    add_edge(l.source, l.target, {length, 1 / length, std::exp(-length / 1e5), length / 1e5}, g);
  }
  return g;
}

/// Times `ask` on a fixed round of pairs that are spread over the network.
void add_case(const std::string& name, std::size_t nodes,
              const std::function<double(std::size_t, std::size_t)>& ask) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    constexpr std::size_t pairs = 64;
    while (state.KeepRunningBatch(pairs))
      for (std::size_t i = 0; i < pairs; ++i)
        benchmark::DoNotOptimize(ask(i * 59 % nodes, (i * 977 + nodes / 2) % nodes));
  })->Unit(benchmark::kMicrosecond);
}

double bare_dijkstra(const graph& g, double cable::*weight, std::size_t source, std::size_t sink) {
  std::vector<double> distance(num_vertices(g));
  std::vector<std::size_t> previous(num_vertices(g));
  boost::dijkstra_shortest_paths(g, source,
                                 boost::weight_map(get(weight, g))
                                     .distance_map(netrel::detail::id_map(distance))
                                     .predecessor_map(netrel::detail::id_map(previous)));
  return distance[sink];
}

double bare_hops(const graph& g, std::size_t source, std::size_t sink) {
  std::vector<unsigned> hops(num_vertices(g));
  std::vector<std::size_t> previous(num_vertices(g));
  boost::breadth_first_search(
      g, source,
      boost::visitor(boost::make_bfs_visitor(std::pair(
          boost::record_distances(netrel::detail::id_map(hops), boost::on_tree_edge()),
          boost::record_predecessors(netrel::detail::id_map(previous), boost::on_tree_edge())))));
  return hops[sink];
}

void add_path_cases(const graph& g, const netrel::measured_network<graph>& net) {
  using node = std::size_t;
  const std::size_t n = num_vertices(g);
  add_case("shortest_delay/boost", n,
           [&](node s, node t) { return bare_dijkstra(g, &cable::delay, s, t); });
  add_case("shortest_delay/prepared", n,
           [&](node s, node t) { return netrel::shortest_delay(net, s, t)->value; });
  add_case("shortest_delay/from_graph", n, [&](node s, node t) {
    return netrel::shortest_delay(g, s, t, get(&cable::delay, g))->value;
  });
  add_case("most_reliable_path/boost", n,
           [&](node s, node t) { return bare_dijkstra(g, &cable::minus_log_p, s, t); });
  add_case("most_reliable_path/prepared", n,
           [&](node s, node t) { return netrel::most_reliable_path(net, s, t)->value.p; });
  add_case("most_reliable_path/from_graph", n, [&](node s, node t) {
    return netrel::most_reliable_path(g, s, t, get(&cable::p, g))->value.p;
  });
  add_case("hops/boost", n, [&](node s, node t) { return bare_hops(g, s, t); });
  add_case("hops/prepared", n,
           [&](node s, node t) { return netrel::fewest_hops(net, s, t)->value; });
  add_case("hops/from_graph", n,
           [&](node s, node t) { return netrel::fewest_hops(g, s, t)->value; });
}

struct bare_flows {
  explicit bare_flows(const graph& g) : n(num_vertices(g)), throughput(n), links(n), nodes(2 * n) {
    for (auto [at, end] = edges(g); at != end; ++at) {
      const std::size_t a = source(*at, g);
      const std::size_t b = target(*at, g);
      throughput.add(a, b, g[*at].capacity, g[*at].capacity);
      links.add(a, b, 1, 1);
      nodes.add(a + n, b, 1, 0);
      nodes.add(b + n, a, 1, 0);
    }
    for (std::size_t v = 0; v < n; ++v)
      nodes.add(v, v + n, 1, 0);
  }

  std::size_t n;
  bare_flow throughput;
  bare_flow links;
  bare_flow nodes;
};

void add_flow_cases(const graph& g, const netrel::measured_network<graph>& net, bare_flows& bare) {
  using node = std::size_t;
  const std::size_t n = num_vertices(g);
  add_case("max_throughput/boost", n, [&](node s, node t) { return bare.throughput(s, t); });
  add_case("max_throughput/prepared", n,
           [&](node s, node t) { return *netrel::max_throughput(net, s, t).value; });
  add_case("max_throughput/from_graph", n, [&](node s, node t) {
    return *netrel::max_throughput(g, s, t, get(&cable::capacity, g)).value;
  });
  add_case("link_independent/boost", n, [&](node s, node t) { return bare.links(s, t); });
  add_case("link_independent/prepared", n,
           [&](node s, node t) { return netrel::link_independent_paths(net, s, t).paths.size(); });
  add_case("link_independent/from_graph", n,
           [&](node s, node t) { return netrel::link_independent_paths(g, s, t).paths.size(); });
  add_case("node_independent/boost", n, [&](node s, node t) { return bare.nodes(s + bare.n, t); });
  add_case("node_independent/prepared", n,
           [&](node s, node t) { return netrel::node_independent_paths(net, s, t).paths.size(); });
  add_case("node_independent/from_graph", n,
           [&](node s, node t) { return netrel::node_independent_paths(g, s, t).paths.size(); });
}

void add_all_pairs_cases(const netrel::measured_network<graph>& net) {
  using netrel::pair_measure;
  for (const auto& each : {std::pair("all_pairs/shortest_delay", pair_measure::shortest_delay),
                           std::pair("all_pairs/hops", pair_measure::hops),
                           std::pair("all_pairs/max_throughput", pair_measure::max_throughput)})
    benchmark::RegisterBenchmark(each.first,
                                 [&net, measure = each.second](benchmark::State& state) {
                                   while (state.KeepRunning())
                                     benchmark::DoNotOptimize(
                                         netrel::measure_statistics(net, measure));
                                 })
        ->Unit(benchmark::kMillisecond)
        ->MeasureProcessCPUTime()
        ->UseRealTime();
}

} // namespace

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  const auto path = netrel::benchmarks::data_file("backbone/world.gml");
  if (!path) {
    std::puts("skipped: NETREL_DATA has no backbone/world.gml");
    return 0;
  }
  const graph g = read_world(*path);
  const auto net = netrel::measured_network(g, get(&cable::p, g))
                       .with_link_delays(get(&cable::delay, g))
                       .with_link_capacities(get(&cable::capacity, g));
  bare_flows bare(g);
  add_path_cases(g, net);
  add_flow_cases(g, net, bare);
  add_all_pairs_cases(net);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& cause) {
  std::puts(cause.what());
  return 1;
}
