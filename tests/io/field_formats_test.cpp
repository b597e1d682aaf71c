#include "io/format_checks.hpp"
#include "io/samples.hpp"

namespace netrel::test::files {
namespace {

TEST_CASE("MATPOWER gives what is in service, with loads, generators and ratings") {
  const io::network net = network_of(std::string(matpower_sample));
  CHECK(shape_of(net) == "10-20 20-30 30-10");
  CHECK(values_of(net.node_data, "demand") == "0,12.5,-2");
  CHECK(values_of(net.node_data, "supply") == "50,0,0");
  CHECK(values_of(net.link_data, "capacity") == "250,inf,50");
  CHECK(net.label(0) == "North 100%");
  CHECK(net.link_data.line(1) == 19);
  CHECK(net.warnings.empty());
  CHECK(shape_of(edited(matpower_sample, "-50 50", "0 50")) == "10-20 20-30 30>10");

  const io::network isolated = network_of(edited(matpower_sample, "30 1 -2", "30 4 -2"));
  CHECK(shape_of(isolated) == "10-20");
  CHECK(has_warning(isolated, "isolated-bus"));
  CHECK(has_warning(network_of(std::string(matpower_sample) + "mpc.branch(1, 11) = 0;"),
                    "matlab-code"));
  CHECK(network_of(std::string(matpower_sample), {.out_of_service = io::idle_links::keep})
            .links()
            .size() == 4);
  const std::string packed = "mpc = struct(); mpc.bus = [1 1 0; 2 1 5]; mpc.branch = ...\n"
                             "[1 2 0 0 0 0 0 0 0 0 1]; mpc.gen = [2 0 0 0 0 0 0 1 7]";
  CHECK(values_of(network_of(packed, {.strict = true}).node_data, "supply") == "0,7");
  CHECK(network_of(packed + "; mpc.branch(:, [BR_R BR_X]) = 0;").warnings.empty());
  CHECK(has_warning(network_of(packed + " / 1000;"), "matlab-code"));
  check_unreadable(edited(matpower_sample, "20 30 0", "20 31 0"), "f:19: the node '31'");
  check_unreadable(edited(matpower_sample, "12.5", "12,5"), "f:9: expected as many values");
  check_unreadable("mpc.bus = [\n1 1 0", "f:1: this matrix is never closed");
  check_unreadable("mpc.bus = [1 1 0];", "no 'mpc.branch");
}

TEST_CASE("EPANET gives pipes, pumps and valves, with demands and sources") {
  const io::network net = network_of(std::string(epanet_sample));
  CHECK(shape_of(net) == "a-b b>tall tank lake>a a>b a-b");
  CHECK(values_of(net.node_data, "demand") == "1.5,0.3,0,0");
  CHECK(values_of(net.node_data, "supply") == "0,0,1,1");
  CHECK(values_of(net.link_data, "length (m)") == "120.5,80,0,0,0");
  CHECK(net.positions()[0]->y == 4);
  CHECK(net.warnings.empty());
  CHECK(network_of(edited(epanet_sample, "LPS", "GPM")).link_data.named("length").unit() == "ft");
  CHECK(values_of(network_of(edited(epanet_sample, "b 0.2", "b -10.05")).node_data, "demand") ==
        "1.5,-9.95,0,0");
  for (const std::string& closed :
       {edited(epanet_sample, "Open", "CLOSED"), edited(epanet_sample, "U1 Closed", "P1 closed")}) {
    CHECK(shape_of(closed) == shape_of(net));
    CHECK(has_warning(network_of(closed), "closed-pipe"));
  }
  CHECK(shape_of(edited(epanet_sample, "[PIPES]", "[pipe]")) == shape_of(net));
  check_unreadable(edited(epanet_sample, "P1 a", "U1 a"), "a second link");
  check_unreadable(edited(epanet_sample, "P1 a", "P1 z"), "f:5: the node 'z'");
  check_unreadable(edited(epanet_sample, "b 10 99", "a 10 99"), "f:9: a second node");
  check_unreadable(edited(epanet_sample, "[PIPES]", "[CONDUITS]"), "SWMM");
}

TEST_CASE("TNTP's zones carry no through traffic") {
  const io::network net = network_of(std::string(tntp_sample));
  CHECK(shape_of(net) == "1>2 2>3 1>3");
  CHECK(values_of(net.link_data, "capacity") == "900,800,700");
  CHECK(net.link_data.named("length").unit() == "ft");
  const std::string zoned = edited(tntp_sample, "NODE> 1", "NODE> 3");
  CHECK(shape_of(zoned, {.strict = true, .origins = {"1"}}) == "1>2 1>3");
  CHECK(shape_of(zoned, {.strict = true, .origins = {"2"}}) == "2>3");
  CHECK(has_warning(network_of(zoned), "zones"));
  CHECK(shape_of("~ Init node\tTerm node\t;\n1 2 ;\n") == "1>2");
  CHECK(has_warning(network_of(edited(tntp_sample, "LINKS> 3", "LINKS> 4")), "link-count"));
  check_unreadable("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 9\n", "trips");
}

TEST_CASE("SNDlib's two forms agree") {
  for (const std::string_view sample : {sndlib_sample, sndlib_xml_sample}) {
    const io::network net = network_of(std::string(sample));
    CHECK(shape_of(net) == "a-b");
    CHECK(values_of(net.link_data, "capacity") == "155.00");
    CHECK(net.positions()[0]->geographic);
    CHECK(net.positions()[0]->y == doctest::Approx(54.2));
  }
  CHECK(!network_of(edited(sndlib_sample, "52.2", "522")).positions()[0]->geographic);
  check_unreadable(edited(sndlib_sample, "( a b ) 155", "( a c ) 155"),
                   "f:10: a link names the node 'c'");
}

TEST_CASE("DIMACS has arcs, edges, and a flow's own question") {
  const io::network net = network_of(std::string(dimacs_sample));
  CHECK(shape_of(net) == "1>2 2>3");
  CHECK(net.node_count() == 4);
  CHECK(net.terminals == std::pair<std::size_t, std::size_t>(0, 2));
  CHECK(values_of(net.link_data, "capacity") == "10,5");
  CHECK(shape_of("p edge 3 2\ne 1 2\ne 3 2\n") == "1-2 3-2");
  CHECK(shape_of("c----\n# PACE\np td 2 1\n1 2\n") == "1-2");
  const io::network costs = network_of("p min 2 1\nn 2 -4\nn 1 4\na 1 2 0 6 3\n");
  CHECK(values_of(costs.node_data, "demand") == ",4");
  CHECK(values_of(costs.node_data, "supply") == "4,");
  CHECK(values_of(costs.link_data, "capacity") == "6");
  check_unreadable("p edge 2 1\ne 1 3\n", "f:2: there is no node 3");
  check_unreadable("p g\nT 1 2\ne 1 2 0.9\n", "RelNet");
}

TEST_CASE("Matrix Market is an adjacency matrix") {
  CHECK(links_of(std::string(matrix_market_sample)) == "2-1 9/10, 3-2 1");
  CHECK(shape_of("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n") == "2>1");
  CHECK(shape_of("%%MatrixMarket matrix array real general\n2 2\n0\n0\n5\n0\n") == "1>2");
  CHECK(shape_of("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n") ==
        "2-1 3-2");
  CHECK(!io::has_probabilities(network_of(edited(matrix_market_sample, "0.9", "4")).link_data));
  check_unreadable(edited(matrix_market_sample, "3 3 4", "3 3 5"), "ends before");
  check_unreadable(edited(matrix_market_sample, "3 3 4", "3 3 3"), "f:7: there are more");
  check_unreadable(edited(matrix_market_sample, "3 3 4", "3 4 4"), "square");
}

TEST_CASE("Pajek has arcs, edges, lists and matrices") {
  const io::network net = network_of(std::string(pajek_sample));
  CHECK(shape_of(net) == "1>2 3-1 3-2");
  CHECK(net.node("New York") == 1);
  CHECK(values_of(net.link_data, "weight") == "2.5,,");
  CHECK(!io::has_probabilities(net.link_data));
  CHECK(shape_of("*vertices 2\n*matrix\n0 1\n0 0\n") == "1>2");
  CHECK(links_of("*vertices 2\n*edges\n1 2 1.0 p 0.5\n") == "1-2 1/2");
  check_unreadable("*Arcs\n1 2\n", "come first");
  check_unreadable("*vertices 2\n*matrix\n0 1\n", "a row and a column");
  check_unreadable("*vertices 2\n*vertices 2\n", "f:2: the file holds a second");
}

TEST_CASE("GEXF has defaults, each edge's own type, and parents") {
  const io::network net = network_of(std::string(gexf_sample));
  CHECK(links_of(net) == "a>b 9/10, b-a 1/2");
  CHECK(net.node_count() == 2);
  CHECK(net.positions()[net.node("A")]->y == 2);
  CHECK(has_warning(network_of(edited(gexf_sample, "weight", "start")), "dynamic"));
  check_unreadable(edited(gexf_sample, "for=\"0\"", "for=\"1\""), "f:5: no attribute");
}

TEST_CASE("networkx's edge lists keep their attributes") {
  const io::network net = network_of(std::string(edge_list_sample));
  CHECK(links_of(net) == "a-b 9/10, b-0_1 1/2");
  CHECK(net.link_data.named("note").text(0) == "it's #1, {x}");
  CHECK(shape_of("New York,Boston,{}\n") == "New York-Boston");
  check_unreadable("New York Boston {}\n", "f:1: expected two names");
  check_unreadable("a b {}\nb c {'p' 1}\n", "f:2: expected a Python dictionary");
  check_unreadable("a b {'p':" + repeated("[", 1000) + '}', "nesting");
}

TEST_CASE("a declared count cannot fill the memory") {
  for (const char* text :
       {"p edge 40000000 0\n", "*Vertices 40000000\n", "<NUMBER OF NODES> 40000000\n1 2\n",
        "%%MatrixMarket matrix array real general\n40000000 40000000\n", "p edge 2 99999999999\n",
        "%%MatrixMarket matrix coordinate real general\n2 2 99999999999\n"})
    check_unreadable(text, "limit");
}

TEST_CASE("a format that is not read is refused by its name") {
  using namespace std::string_literals;
  const auto check_named = [](const char* file, const std::string& bytes, std::string_view name) {
    check_fault([&] { return io::detect_format(io::decode_text(file, bytes)); }, name);
  };
  check_named("a.SIF", "a pp b\n", "SIF");
  check_named("a.adjlist.gz", "a b c\n", "adjacency list");
  check_named("a.raw", "0, 100.0\n1,'A'\n0 / END OF BUS DATA\n", "PSS/E");
  check_named("a.graph", "3 2\n2\n1 3\n2\n", "METIS");
  check_named("a.xml", "<?xml version='1.0'?><osm/>", "OpenStreetMap");
  check_named("a", "BZh91AY&SY", "bzip2");
  check_named("a", "\0\0\x27\x0A\0\0"s, "shapefile");
  check_named("a", "\x80\x04\x95", "pickle");
  check_named("a", "PK\x03\x04" + std::string(26, 'x') + "mimetypeapplication/vnd.oasis", ".ods");
  for (const char* file : {"a.net", "a.inp", "a.raw", "a.edgelist"})
    CHECK(io::detect_format(io::decode_text(file, "a b 0.9\nb c 0.9\n")).name == "table");
}

} // namespace
} // namespace netrel::test::files
