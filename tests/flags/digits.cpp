// Prints every digit of what the samplers find. It is built under several sets of flags, and all
// must print the same.
#include <netrel/flow/sample.hpp>
#include <netrel/sampling.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/property_map/function_property_map.hpp>

#include <iostream>

namespace {

using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

void print(const netrel::sampled_result<double>& found) {
  std::cout << found.method << ' ' << found.reliability << ' ' << found.unreliability << ' '
            << found.unreliability_lower << ' ' << found.unreliability_upper << ' '
            << found.standard_error << ' ' << found.samples << '\n';
}

void print(const netrel::estimate& found) {
  std::cout << "flow " << found.value << ' ' << found.lower << ' ' << found.upper << ' '
            << found.standard_error << '\n';
}

} // namespace

int main() { // NOLINT(bugprone-exception-escape): an exception fails the test
  std::cout << std::hexfloat;
  const netrel::options one_thread{.threads = 1};
  for (const netrel::generated_network& shape :
       {netrel::generate_grid(4, 5), netrel::generate_ring(14, 22), netrel::generate_hypercube(4),
        netrel::generate_geometric(20, 0.45, 3)}) {
    const auto g = shape.as<graph>();
    // A number of its own for each link, divided by `scale`.
    const auto varied = [&](double scale) {
      return [&g, scale](graph::edge_descriptor e) {
        return static_cast<double>(1 + (source(e, g) + 3 * target(e, g)) % 7) / scale;
      };
    };
    for (const double scale : {30.0, 7e3, 3e7}) {
      const auto model = boost::make_function_property_map<graph::edge_descriptor>(
          [&](graph::edge_descriptor e) { return netrel::fails_with(varied(scale)(e)); });
      const auto pair = netrel::two_terminal(std::size_t{0}, shape.node_count - 3);
      const netrel::sampling_settings few{.samples = 200};
      print(netrel::rare_event(g, netrel::all_terminal(), model, one_thread, few));
      print(netrel::rare_event(g, pair, model, one_thread, few));
      print(netrel::monte_carlo(g, pair, model, one_thread, {.samples = 3000}));
      print(netrel::alg1(g, netrel::all_terminal(), model, one_thread, few));
      const auto capacity = boost::make_function_property_map<graph::edge_descriptor>(varied(3));
      const auto flow = netrel::sample_flow(g, pair, model, capacity, one_thread, {.samples = 500});
      print(flow.expected_flow);
      print(flow.performance_index);
      print(flow.demand_unreliability);
    }
  }
}
