#include "io/fixture.hpp"

#include <netrel/core/detail/flatten.hpp>

#include <boost/graph/graph_concepts.hpp>

namespace netrel::test::files {
namespace {

using namespace std::string_literals;

TEST_CASE("a table reads the same however it was saved") {
  for (const char* text :
       {"source,target,p\na,b,0.9\nb,c,0.8\n",
        "\uFEFFFrom;To;Reliability\r\na;b;0,9\r\n;;\r\nb;c;0,8",
        "SRC\tDST\tAvailability (%)\ra\tb\t90\rb\tc\t80%\r\x1A",
        "source,target,p,note\na,b,0.9,\"legs:\nfrom;to;km\nx;y;3\"\nb,c,0.8,\n",
        "sep=\u00A7\nsource,target,p\na,b,.9\nb,c,.8\n", "sep=|\nsource|target|p\na|b|.9\nb|c|.8\n",
        "Links from a to c\n\nfrom  to  failure probability\na   b   0.1  # new\nb   c   0.2\n",
        "Links, 2024\n# a \"remark\n\"p\" , n , \"To\",Src,,\n\"0,9\",\"x\ny\",b,a,,\n0.8,,c,b\n",
        "#,source,target,q\n1,a,b,1e-1\n#9,x,y,0.5\n#,source,target,q\n2,b,c,2e-1\n",
        "source,target,MTBF (days),MTTR [h]\na,b,3,8\nb,c,1,6\n",
        "source;target;mtbf;mttr\na;b;4.500;500,0\nb;c;2;0,5\n",
        "source,target,p,q\na,b,0.9,0.1\nb,c,,0.2\n", ",source,target,p\n0,a,b,0.9\n1,b,c,0.8\n",
        "a\u00A0b\u00A00.9\nb c 0.8\n", "u,v,unavailability\na,b,0.1\nb,c,0.2\n",
        "# source target q\na b 0.1\nb c 0.2\n", "# from a to c\na b 0,9\nb c 0,8\n",
        "My network\na,b,0.9\nb,c,0.8\n", "a;b;0,9;fibre\nb;c;0,8;radio\n"}) {
    INFO(std::string(text));
    CHECK(links_of(text) == "a-b 9/10, b-c 4/5");
  }
  CHECK(links_of("New York,Boston\nBoston,Salem\n", {.link_p = "1"}) ==
        "New York-Boston 1, Boston-Salem 1");
}

TEST_CASE("every encoding gives the same names") {
  const std::u16string text = u"\u20ACZ\u00FC,\U0001F600,1\n";
  std::string little;
  std::string big;
  for (const char16_t unit : text) {
    little += {static_cast<char>(unit & 0xFFU), static_cast<char>(unit >> 8U)};
    big += {static_cast<char>(unit >> 8U), static_cast<char>(unit & 0xFFU)};
  }
  for (const std::string& bytes : {"\xFF\xFE" + little, "\xFE\xFF" + big})
    CHECK(links_of(bytes) == "\u20ACZ\u00FC-\U0001F600 1");
  CHECK(links_of("a\0,\0b\0,\0001\0"s) == "a-b 1");
  CHECK(links_of("\x80Z\xFC,b,1\n") == "\u20ACZ\u00FC-b 1");
  check_unreadable("\xFF\xFE" + little + 'x', "middle of a character");
  check_unreadable("PK\x03\x04", "save the sheet as CSV");
  check_unreadable("source,target\0,p\na,b,1"s, "not a text file");
}

TEST_CASE("a table that could be misread is refused with its line") {
  check_unreadable("", "no table");
  check_unreadable("source,target,p\n1,2.0,1\n2,3.0,1\n", "f:2: there are nodes '2.0' and '2'");
  check_unreadable("c,b,a,\n0,0.9,0,a\n1,0,0.9,b\n0,1,0,c\n", "f:1: cannot tell");
  check_unreadable("source,target,p\n", "no links");
  check_unreadable("source,target,p\na,b,0,9\n", "f:2: the row has 4 cells");
  check_unreadable("a,b,0,9\nb,c,0,8\n", "f:1: cannot tell whether '0,9'");
  check_unreadable("source,target,p\na,b,0.9\nb,,0.9\n", "f:3: column 'target' is empty");
  check_unreadable("source,target,p\na,b,99.9\n", "% sign");
  check_unreadable("source,target,p\na,b,\"0.9\nb,c,0.8\n", "f:2: a quotation mark");
  check_unreadable("source,target,p,availability\na,b,0.9,0.8\n", "mean the same");
  check_unreadable("source,target,p,p\na,b,0.9,0.8\n", "mean the same");
  check_unreadable("source,target,p,q\na,b,0.9,0.5\n", "do not add up");
  check_unreadable("source,target,mtbf\na,b,9\n", "both MTBF and MTTR");
  check_unreadable("source,target,mtbf,mttr\na,b,0,0\n", "f:2");
  check_unreadable("source,target,mtbf,mttr\na,b,-9,1\n", "negative");
  check_unreadable("source;target;mtbf;mttr\na;b;1.200;4\n", "thousands separator");
  check_unreadable("source,target,p,directed\na,b,1,maybe\n", "f:2: column 'directed'");
  check_unreadable("left,right,loss\na,b,0.1\nb,c,0.1\n", "f:1: cannot tell what the columns mean");
  check_unreadable("left,right\na,b\nb,c\n", "f:1: cannot tell what the columns mean");
  check_unreadable("a,b\nb,c,0.9\n", "f:1: the link 'a - b' has no probability");
  check_unreadable("a,b,0.9\nsource,target,p\nt,u,0.9\n", "f:1: this looks like data");
  check_unreadable("source,target,p\na,#1,0.9\n#1,b,0.9\n", "f:3: this line reads as a comment");
  check_unreadable("source,target" + repeated(",x", io::max_columns) + "\na,b\n", "f:");
}

TEST_CASE("settings choose where probabilities come from") {
  const std::string text =
      "source,target,p,winter,Length (m),directed\na,b,bad,0.25,876600,\nb,c,,0.5,0,no\n";
  CHECK(links_of(text, {.link_p = "1/3"}) == "a-b 1/3, b-c 1/3");
  CHECK(links_of(text, {.p_column = "Winter"}) == "a-b 1/4, b-c 1/2");
  CHECK(links_of(network_of(text, {.directed = true}), {.q_column = "winter"}) ==
        "a>b 3/4, b-c 1/2");
  CHECK(links_of(text, {.failure_rate_per_km = "0.5", .repair_hours = "10"}) == "a-b 2/3, b-c 1");
  const auto model = io::make_model<double>(network_of(text), {.failure_rate_per_km = "1e-25"});
  CHECK(model.links.values()[0].q == doctest::Approx(8.766e-23).scale(0));
  check_fault([&] { return links_of(text, {.p_column = "summer"}); }, "there are 'p', 'winter'");
  check_fault([&] { return links_of(text, {.link_p = "1", .p_column = "winter"}); }, "only one of");
  check_fault([&] { return links_of(text, {.failure_rate_per_km = "1"}); }, "no exact fraction");
}

TEST_CASE("a table of nodes adds to the nodes that it names") {
  const auto with_nodes = [](const std::string& nodes) {
    io::network net = network_of("a,b,1\nb,c,1\n");
    io::add_node_table(net, io::decode_text("n", nodes));
    return net;
  };
  const io::network net = with_nodes("Node;Label;q;x;y;delay\nc;Cork;0,25;1,5;2;7\na;;0;;;\n");
  CHECK(net.node("Cork") == 2);
  CHECK(io::make_model<double>(net).nodes.values() ==
        std::vector<probability<double>>{{1, 0}, {1, 0}, {0.75, 0.25}});
  CHECK(io::amounts(net.node_data, net.node_data.find(io::headings::delay), 0.5) ==
        std::vector{0.5, 0.5, 7.0});
  CHECK(net.positions()[2]->x == 1.5);
  CHECK(!net.positions()[0]);
  CHECK(io::make_model<double>(with_nodes("b 0.5\n")).nodes.values()[1].p == 0.5);
  check_fault([&] { return with_nodes("node,p\nd,1\n"); }, "n:2: there is no node 'd'");
  check_fault([&] { return with_nodes("node,p\na,1\na,1\n"); },
              "n:3: this node is already on line 2");
  check_fault([&] { return with_nodes("node,p\na,1\nb,\n"); }, "n:3: the probability is missing");
  check_fault([&] { return with_nodes("node,health\na,0.9\n"); }, "look like probabilities");
  check_fault([&] { return io::make_model<double>(with_nodes("node,p\n\nb,2\n")); },
              "n:3: column 'p'");
}

TEST_CASE("a network with shared risks goes straight into a method") {
  BOOST_CONCEPT_ASSERT((boost::VertexAndEdgeListGraphConcept<io::network>));
  const auto with_groups = [](const std::string& rows) {
    io::network net = network_of("source,target,p,directed\na,b,1,no\nb,a,1,no\nb,c,1,yes\n");
    io::add_group_table(net, io::decode_text("g", "group,p,source,target\n" + rows));
    return detail::flatten(net, two_terminal(net.node("a"), net.node("c")),
                           io::make_model<rational>(net));
  };
  const auto problem = with_groups("duct,,a,b\nsite,1/3,c,\nduct,0.5,b,c\nduct,50%,b,c\n");
  CHECK(problem.net.groups[0].links == std::vector<detail::id>{0, 1, 2});
  CHECK(problem.net.graph.links[2].directed);
  CHECK(enumerated_reliability(problem) == rational(1, 6));
  check_fault([&] { return with_groups("duct,0.5,c,b\n"); },
              "g:2: there is no link from 'c' to 'b'");
  check_fault([&] { return with_groups("duct,0.5,a,b\nduct,0.6,b,c\n"); },
              "g:3: column 'p': group 'duct'");
  check_fault([&] { return with_groups("duct,,a,b\n"); }, "g:2: group 'duct' has no probability");
}

} // namespace
} // namespace netrel::test::files
