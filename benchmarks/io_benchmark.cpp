// Reading is linear: the time a link takes should not grow with the file.
#include "data_file.hpp"

#include <netrel/io.hpp>
#include <netrel/io/read.hpp>

#include <benchmark/benchmark.h>

#include <cstdint>
#include <string>

namespace {

namespace io = netrel::io;

/// A strip of triangles with a probability on each link.
io::network strip_of(std::size_t links) {
  io::network net;
  for (std::size_t i = 0; i < links; ++i) {
    const std::size_t from = net.add_node(std::to_string(i / 2));
    net.add_link(from, net.add_node(std::to_string(i / 2 + 1 + i % 2)), false);
    net.link_data["p"].set(i, "0.9" + std::to_string(i % 997));
  }
  return net;
}

std::string written_as_gml(const io::network& net) {
  std::string text = "graph [\n";
  for (std::size_t v = 0; v < net.node_count(); ++v)
    text += "  node [ id " + net.id(v) + " ]\n";
  for (const io::link& l : net.links())
    text += "  edge [ source " + net.id(l.source) + " target " + net.id(l.target) + " p " +
            std::string(net.link_data.columns()[0].text(l.index)) + " ]\n";
  return text + "]\n";
}

std::string written_as_json(const io::network& net) {
  std::string text = R"({"nodes": [)";
  for (std::size_t v = 0; v < net.node_count(); ++v)
    text += (v == 0 ? "{\"id\": " : ",\n{\"id\": ") + net.id(v) + '}';
  text += R"(], "links": [)";
  for (const io::link& l : net.links())
    text += (l.index == 0 ? "{\"source\": " : ",\n{\"source\": ") + net.id(l.source) +
            ", \"target\": " + net.id(l.target) +
            ", \"p\": " + std::string(net.link_data.columns()[0].text(l.index)) + '}';
  return text + "]}\n";
}

/// From bytes in memory to a network and its model.
void time_reading(benchmark::State& state, const std::string& bytes,
                  const io::model_settings& settings = {}) {
  std::size_t links = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const io::text_file file = io::decode_text("network", bytes);
    links += io::make_model<long double>(io::detect_format(file).parse(file, {}), settings)
                 .links.values()
                 .size();
  }
  state.SetItemsProcessed(static_cast<std::int64_t>(links));
  state.SetBytesProcessed(state.iterations() * std::ssize(bytes));
}

void read_links(benchmark::State& state, std::string (*write)(const io::network&)) {
  time_reading(state, write(strip_of(static_cast<std::size_t>(state.range(0)))));
}

/// Copies of world.gml's nodes and links, each copy's ids with a prefix of its own.
void read_world(benchmark::State& state) {
  const auto path = netrel::benchmarks::data_file("backbone/world.gml");
  if (!path)
    return state.SkipWithError(netrel::benchmarks::no_data);
  const std::string world = io::read_text(*path).text;
  const std::size_t start = world.find("  node [");
  std::string text = world.substr(0, start);
  for (std::int64_t copy = 0; copy < state.range(0); ++copy)
    for (const char c : std::string_view(world).substr(start, world.rfind(']') - start))
      if (text += c;
          text.ends_with("  id ") || text.ends_with("  source ") || text.ends_with("  target "))
        text += std::to_string(10 + copy);
  time_reading(state, text + ']', {.link_p = "0.999"});
}

void link_counts(benchmark::internal::Benchmark* runs) {
  runs->Arg(10'000)->Arg(100'000)->Arg(1'000'000)->Unit(benchmark::kMillisecond);
}

BENCHMARK(read_world)->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(read_links, csv, io::to_csv)->Apply(link_counts);
BENCHMARK_CAPTURE(read_links, gml, written_as_gml)->Apply(link_counts);
BENCHMARK_CAPTURE(read_links, graphml, io::to_graphml)->Apply(link_counts);
BENCHMARK_CAPTURE(read_links, json, written_as_json)->Apply(link_counts);
BENCHMARK_CAPTURE(read_links, dot, io::to_dot)->Apply(link_counts);

} // namespace
