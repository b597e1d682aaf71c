#include "io/fixture.hpp"
#include "io/samples.hpp"

#include <netrel/core/detail/flatten.hpp>

namespace netrel::test::files {
namespace {

TEST_CASE("GML keeps parallel links, repeated labels and nested attributes") {
  const io::network net = network_of(std::string(gml_sample));
  CHECK(links_of(net) == "7-3 9/10, 3-7 4/5, 7>8 1");
  CHECK(net.node_count() == 4);
  CHECK(net.node("Z\u00FCrich") == net.node("7"));
  CHECK(net.label(0) == "St Kitts & Nevis");
  CHECK(net.positions()[0]->x == -62.7);
  CHECK(net.node_data.named("graphics.fill").text(1) == "#f00");
  CHECK(net.link_data.named("note").text(1) == "A & B [1]");
  CHECK(net.link_data.line(1) == 9);
  check_fault([&] { return net.node("None"); }, "by its id: '8', '5'");
  check_fault([&] { return net.node("zurich"); }, "nearest: 'Z\u00FCrich'");
}

TEST_CASE("malformed GML is refused with its line") {
  check_unreadable("graph [\nnode [ id 1\nnode [ id 2 ] ]", "f:2: this '[' is not closed");
  check_unreadable("graph [\nnode [ id 1 ]\n", "f:1: this '[' is never closed");
  check_unreadable("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "f:2: a second node");
  check_unreadable("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]",
                   "f:2: a link names the node '2'");
  check_unreadable("graph [ node [ id 1 ]\nedge [ source 1 ] ]", "f:2: a link has no target");
  check_unreadable("graph [ node [ id 1 ] edge [ source 1 target 1\np 1.5 ] ]", "f:2: column 'p'");
  check_unreadable("graph [ node [ id 1 ] edge [ source 1 target 1 p 1 p 0 ] ]", "given twice");
  check_unreadable("graph [ node [ id 1 ] ] graph [ ]", "second graph");
}

TEST_CASE("GraphML has key defaults and each edge's own direction") {
  const io::network net = network_of(std::string(graphml_sample));
  CHECK(links_of(net) == "a>b& 9/10, a-b& 1/2");
  CHECK(net.label(0) == "<A>");
  CHECK(net.link_data.line(1) == 10);
  const auto within = [](const std::string& body) {
    return "<graphml><graph>\n" + body + "</graph></graphml>";
  };
  check_unreadable(within("<node id='a'>"), "f:2: malformed XML");
  check_unreadable(within("<node id='a'><data key='d3'/></node>"), "f:2: no key has");
  check_unreadable(within("<hyperedge/>"), "f:2: hyperedges");
  check_unreadable("<!DOCTYPE x [<!ENTITY a 'b'>]><graphml/>", "DOCTYPE");
}

TEST_CASE("node-link JSON keeps every digit") {
  const io::network net = network_of(std::string(json_sample));
  CHECK(links_of(net) == "0>b 99999999999999999999/100000000000000000000, 1_2>0 1/10");
  CHECK(net.label(0) == "Gda\u0144sk NaN");
  CHECK(net.positions()[0]->y == 54.2);
  CHECK(io::is_infinity(net.link_data.named("capacity").text(0)));
  CHECK(links_of(R"({"nodes": [{}, {}], "links": [{"source": 1, "target": 0, "p": 1}]})") ==
        "1-0 1");
  check_unreadable("{\"nodes\": [{}],\n\"links\": [{\"source\": 0, \"target\": 0, \"p\": NaN}]}",
                   "f:2: column 'p'");
  check_unreadable("{\"nodes\": [{}],\n\"links\": [,]}", "f:2: malformed JSON");
  check_unreadable(R"({"nodes": [{}], "links": [0, 0]})", "must be an object");
  check_unreadable(R"({"nodes": [{}], "adjacency": [[]]})", "'links' or 'edges'");
}

TEST_CASE("DOT has defaults, subgraphs and chains") {
  const io::network net = network_of(std::string(dot_sample));
  CHECK(links_of(net) == "a>b 9/10, a>c 9/10, b>d 9/10, c>d 9/10, d--1.5 1/2, a>d 9/10");
  CHECK(net.label(0) == "say \"A\"");
  CHECK(net.positions()[0]->y == 2);
  CHECK(links_of("strict graph { a--b [p=1]; b--a [p=0] }") == "a-b 0");
  CHECK(links_of("graph { a--b [p=1] b--a [p=0] }") == "a-b 1, b-a 0");
  check_unreadable("graph {\na -> b }", "f:2: a graph's edges");
  check_unreadable("graph {\na -- b [p=0,9] }", "f:2: expected an attribute's name");
  check_unreadable("graph { a -- b", "the end of the file");
}

TEST_CASE("GML is told from a table that mentions a graph") {
  CHECK(links_of("Creator \"a {b}\"\nVersion 2.2\ngraph [ node [ id 1 ] node [ id 2 ]\n"
                 "edge [ source 1 target 2 p 0.5 ] ]\n") == "1-2 1/2");
  CHECK(links_of("source,target,p,note\na,b,0.5,see graph [3]\n") == "a-b 1/2");
  CHECK(links_of("source\ttarget\tp\tnote\na\tb\t0.5\tgraph [3]\n") == "a-b 1/2");
  CHECK(links_of("# from graph [3]\na b 0.5\n") == "a-b 1/2");
}

TEST_CASE("matrices are told from tables of links") {
  CHECK(links_of(std::string(adjacency_sample)) == "a-b 9/10, b-c 1");
  const io::model_settings sure{.link_p = "1"};
  CHECK(links_of("0 1 1\n1 0 0\n1 0 0\n", sure) == "1-2 1, 1-3 1");
  CHECK(links_of("0,1,0\n0,0,1\n0,1,0\n", sure) == "1>2 1, 2>3 1, 3>2 1");
  CHECK(links_of("x y z\nx 0 1 0\ny 1 0 0\nz 0 0 0\n", sure) == "x-y 1");
  CHECK(links_of(";1;2\n1;;0,5\n2;;\n") == "1-2 1/2");
  CHECK(links_of("0 0,5 0\n0,5 0 0\n0 0 0\n") == "1-2 1/2");
  CHECK(links_of(std::string(incidence_sample), sure) == "1-2 1, 3>1 1, 2-3 1");
  CHECK(links_of(",e1,e2,e3\na,1,1,0\nb,-1,0,1\nc,0,1,1\n", sure) == "a>b 1, a-c 1, b-c 1");
  CHECK(links_of("0 1 0.5\n1 2 0.5\n2 0 0.5\n") == "0-1 1/2, 1-2 1/2, 2-0 1/2");
  CHECK(links_of("source,target,p\n0,1,1\n1,0,1\n1,1,0\n") == "0-1 1, 1-0 1, 1-1 0");
  CHECK(links_of("source,target,p\nbay 1,hub,1\nhub,bay 2,1\nbay 2,bay 1,1\n") ==
        "bay 1-hub 1, hub-bay 2 1, bay 2-bay 1 1");
  CHECK(links_of("source,target\nx,a 0 1\nx,b 1 0\nx,c 0 1\nx,d 1 0\n", sure) ==
        "x-a 0 1 1, x-b 1 0 1, x-c 0 1 1, x-d 1 0 1");
  check_unreadable("0 5 3\n5 0 2\n3 2 0\n", "f:1: the entry '5'");
  check_unreadable("1 1 1 0\n1 0 1 1\n1 1 0 1\n", "column 1 of an incidence matrix");
  check_fault([] { return io::parse_adjacency_matrix(file_of("0 1\n1 0\n0 0\n")); }, "square");
}

rational reliability_of_facts(std::string_view text) {
  const io::network net = network_of(std::string(text));
  return enumerated_reliability(
      detail::flatten(net, two_terminal(net.terminals->first, net.terminals->second),
                      io::make_model<rational>(net)));
}

TEST_CASE("FORMULA's facts have the paths that their arcs allow, and no others") {
  const io::network net = network_of(std::string(facts_sample));
  CHECK(links_of(net) == "s>after 1 1/2, s>after 1 1/4, after 1>t 1/4");
  CHECK(net.link_data.named("capacity").text(1) == "inf");
  CHECK(reliability_of_facts(facts_sample) == rational(5, 32));
  // 1 precedes 3 and 4, but 2 precedes only 4. With 1 and 4 down, 2 then 3 is no path.
  CHECK(reliability_of_facts(
            "arc(s,1). arc(s,2). arc(1,3). arc(1,4). arc(2,4). arc(3,t). arc(4,t). prob(_,0.5).") ==
        rational(1, 2));
  check_unreadable("arc(s,1). arc(1,t).\nprob(2,1).", "f:2: no arc(...) names '2'");
  check_unreadable("arc(s,1).\nprb(1,1).", "f:2: 'prb'");
  check_unreadable("arc(s,1). prob(1,1).", "arc(B, t)");
}

TEST_CASE("nesting and expansion past the limits are refused") {
  constexpr std::size_t deep = 100'000;
  check_unreadable("graph [" + repeated("a [", deep), "nesting");
  check_unreadable("<graphml>" + repeated("<a x='/>'>", deep), "nesting");
  check_unreadable("<graphml>" + repeated("<a=' x='/>'>", deep), "malformed XML");
  check_unreadable("{\"a\":" + repeated("[", deep), "nesting");
  check_unreadable("graph " + repeated("{", deep), "nesting");
  check_unreadable("graph { edge [note=" + repeated("x", 1U << 20U) + "] a" + repeated("--a", 100) +
                       '}',
                   "expand");
  std::string attributes;
  for (std::size_t i = 0; i <= io::max_columns; ++i)
    attributes += " k" + std::to_string(i) + " 1";
  check_unreadable("graph [ node [ id 1" + attributes + " ] ]", "columns or attributes");
}

} // namespace
} // namespace netrel::test::files
