#include "io/fixture.hpp"

#include <array>
#include <utility>

// Tables as engineers keep them are read as they were meant, or the reader says that it guessed.
namespace netrel::test::files {
namespace {

using text_pair = std::pair<std::string, std::string>;

/// The kinds of all warnings, those about probabilities included.
std::string doubts_of(const io::network& net, const io::model_settings& settings = {}) {
  io::warning_list all = net.warnings;
  all.add(io::probability_warnings(net, settings));
  std::string kinds;
  for (const io::warning& each : all)
    kinds += (kinds.empty() ? "" : " ") + each.kind;
  return kinds;
}

void check_reading(const std::string& text, const std::string& links,
                   const std::string& doubts = {}, const io::read_settings& reading = {},
                   const io::model_settings& settings = {}) {
  INFO(text);
  const io::network net = network_of(text, reading);
  CHECK(links_of(net, settings) == links);
  CHECK(doubts_of(net, settings) == doubts);
}

std::string one_link(const std::string& headings, const std::string& cells) {
  return "from;to;" + headings + "\na;b;" + cells + '\n';
}

const std::string triangle = "a-b 9/10, b-c 9/10, c-a 9/10";

TEST_CASE("a heading is a quantity, a sense and a unit") {
  for (const auto& [headings, cells] : std::to_array<text_pair>(
           {{"P(fail)", "0.1"},
            {"P(no failure)", "0.9"},
            {"1 - Availability", "0.1"},
            {"availability_pct", "90"},
            {"Unavailability (ppm)", "100000"},
            {"Downtime (min/yr)", "52596"},
            {"Uptime (h/day)", "21.6"},
            {"Availability (nines)", "1"},
            {"Q (m3/s);mtbf_days;mttr_hours", "0.25;37.5;100"},
            {"MTBF;MTTR", "12 months;974h"},
            {"MTBF (h);MTTR (hh:mm)", "40.5;4:30"},
            {"Failures per year;Repair time (h)", "1;974"},
            {"Failure rate (%/yr);MTTR / h", "100;974"},
            {"U (h/yr)", "876.6"},
            {"Downtime hrs p.a.", "876.6"},
            {"Failure-free probability", "0.9"},
            {"q = 1 - p", "0.1"},
            {"LINKMTBF;LINKMTTR", "900;100"},
            {"lambda;mu", "0.001;0.009"},
            {"Length (m);Faults per 100 km per year;MTTR (h)", "10000;10;974"}}))
    check_reading(one_link(headings, cells), "a-b 9/10");
  check_reading(one_link("FIT", "1e6"), "a-b 4/5", "", {}, {.repair_hours = "250"});
  check_reading("From,To,MTBF,MTTR\n,,years,hours\na,b,1,974\n", "a-b 9/10");
  check_reading("```csv\nFrom,To,p\n,,-\na,b,0.9\n```\n", "a-b 9/10");
  for (const std::string units : {"-", "-,,-", "-,-,-", "[-],[-],[-]", ",,\u2013"})
    check_reading("From,To,p\n" + units + "\na,b,0.9\n", "a-b 9/10");
  check_reading("# u v failure_probability\na b 0.1\n", "a-b 9/10");
}

TEST_CASE("a unit is never dropped") {
  check_unreadable(one_link("Q (l/s)", "0.5"), "'Q (l/s)' is no probability");
  check_unreadable(one_link("Unavailability (h)", "0.5"), "'h', which is no unit that fits");
  check_unreadable(one_link("MTBF (cycles);MTTR (h)", "9;1"), "unit of time is not known");
  check_unreadable(one_link("FIT", "500"), "--repair-hours");
  check_reading(one_link("q (foo)", "0.5"), "a-b 1/2", "link-heading");
  check_reading(one_link("Availability (%)", "0.5"), "a-b 1/200", "link-percent");
  check_reading(one_link("MTBF;MTTR (days)", "24;1"), "a-b 1/2", "link-unit");
  check_reading(one_link("Availability", "0.01"), "a-b 1/100", "link-sense");
  check_reading(one_link("length;highway", "876600;primary"), "a-b 1/2", "length-unit", {},
                {.failure_rate_per_km = "1", .repair_hours = "10"});
}

TEST_CASE("the rest of a table may cast doubt on a plain heading") {
  check_reading("Failure probabilities\nfrom,to,p\na,b,0.25\n", "a-b 1/4", "link-heading");
  check_reading("Failure study\nfrom,to,p\na,b,0.9\n", "a-b 9/10");
  check_reading("# MTBF in days\nfrom,to,MTBF,MTTR\na,b,90,10\n", "a-b 9/10", "link-heading");
  check_reading(one_link("MTBF;unit;MTTR;unit", "90;days;10;h"), "a-b 9/10", "link-unit");
  check_reading(one_link("Diameter;Q", "0.3;0.1"), "a-b 9/10", "link-heading");
  check_reading(one_link("MTBF;MTTR;p", "900;100;0.5"), "a-b 1/2", "link-times-differ");
  check_reading(one_link("MTBF;MTTR;p", "910;100;0.9"), "a-b 9/10");
  check_reading(one_link("p;Site availability", "0.9;0.9"), "a-b 9/10", "link-of-nodes");
  check_reading(one_link("p;Power availability", "0.9;0.9"), "a-b 9/10", "link-rival");
  check_reading(one_link("p;Required availability", "0.9;0.99"), "a-b 9/10");
  check_unreadable(one_link("R;X;Failures per year", "0.1;0.2;1"), "needs a repair time");
}

TEST_CASE("the ends are found by their headings, or named") {
  const auto headed = [](const std::string& ends) {
    return "Link," + ends + ",p\nL1,a,b,0.9\nL2,b,c,0.9\nL3,c,a,0.9\n";
  };
  for (const char* ends :
       {"From Bus,To Bus", "fbus,tbus", "u,v", "Start,End", "Device A,Device Z", "bus0,bus1",
        "From Tower,To Tower", "A,Z", "Upstream Node,Downstream Node", "Hostname,Neighbor"})
    check_reading(headed(ends), triangle);
  check_reading(headed("Here,There"), triangle, "end-columns");
  check_reading(headed("Here,There"), "b-a 9/10, c-b 9/10, a-c 9/10", "",
                {.source_column = "There", .target_column = "here"});
  check_reading("Site A,Site B,p,Target,Source\na,b,.9,.99,NOC\nb,c,.9,.99,NOC\nc,a,.9,.99,NOC\n",
                triangle, "end-columns");
}

TEST_CASE("a table without a header must look like a list of links") {
  const io::model_settings same{.link_p = "1"};
  check_reading("3 2\n1 2 0.5\n2 3 0.5\n", "1-2 1/2, 2-3 1/2", "count-line");
  check_reading("a b 1\nb c 1\n", "a-b 1, b-c 1", "link-heading");
  check_reading("a b 1\nb c 1\n", "a-b 1, b-c 1", "", {}, same);
  check_reading("a b\nb c\n", "a-b 1, b-c 1", "", {}, same);
  check_reading("a -> b\nb -- c\n", "a>b 1, b-c 1", "", {}, same);
  check_reading("a b 0.01\nb c 0.01\n", "a-b 1/100, b-c 1/100", "link-heading");
  check_reading("a b 0.5 0.9\n", "a-b 1/2", "link-heading");
  check_reading("V1,V2,V3\na,b,0.9\nb,c,0.9\nc,a,0.9\n", triangle);
  CHECK(doubts_of(network_of("1 1 2\n2 2 3\n3 3 1\n"), same) == "headerless-ends");
  CHECK(doubts_of(network_of("1 2 7\n2 3 8\n3 1 9\n"), same).empty());
  CHECK(doubts_of(network_of("4 3\n1 2\n2 3\n3 1\n1 2\n"), same) == "count-line");
  CHECK(doubts_of(network_of("0,.1,.1\n.1,0,.1\n.1,.1,0\n")) == "link-heading");
  check_unreadable("(1, 2)\n(2, 3)\n", "opens a bracket");
  check_unreadable("s,a,b\na,b,t\nb,t\n", "adjacency list");
  check_unreadable("a pp b\nb pp c\nc pp a\n", "SIF");
}

TEST_CASE("rows of nodes do not pass for links") {
  const auto doubts = [](const std::string& text) {
    return doubts_of(network_of(text), {.link_p = "1"});
  };
  for (const char* text :
       {"a Cork\nb Bray\nc Naas\na b\nb c\n", "1 hub\n2 end\n3 end\n#\n1 2\n2 3\n",
        "1 0.9\n2 0.9\n3 0.9\n1 2 0.9\n2 3 0.9\n", "a,1\nb,1\nc,1\na,b,0.9\nb,c,0.9\n",
        "1 0 0\n2 5 0\n3 5 5\n1 2\n2 3\n", "a\nb\nc\nd\na b\nb c\n"}) {
    INFO(std::string(text));
    CHECK(doubts(text) == "node-rows");
  }
  for (const char* text : {"a t\nb t\nc t\na b\nb c\n", "s1 h1\ns2 h2\ns3 h3\ns1 s2\ns2 s3\n",
                           "a b\nb c\nc a\na c\n", "a\nb\nc\na b\nb c\n", "1 0\n2 0\n"}) {
    INFO(std::string(text));
    CHECK(doubts(text).empty());
  }
  for (const char* text : {"# GMT\n1 2\n2 {}\n3 {}\n2 1\n3 {}\n3 0\n", "1 2\n2\n3\n2 0\n3 0\n",
                           "a 1\nb {'p': 0.9, 'km': 2}\nb 0\n"})
    check_unreadable(text, "multi-line adjacency list");
}

TEST_CASE("one name that is spelt in two ways is told") {
  const auto doubts = [](const std::string& x, const std::string& y) {
    return doubts_of(network_of("from;to;p\ns;" + x + ";1\n" + y + ";t;1\n"));
  };
  for (const auto& [x, y] : std::to_array<text_pair>({{"Cork", "CORK"},
                                                      {"Old Town", "Old  Town"},
                                                      {"Z\u00FCrich", "Zu\u0308rich"},
                                                      {"02", "2"},
                                                      {"+7", "7"},
                                                      {"1e3", "1000"},
                                                      {"7.00", "7"},
                                                      {"-7.0", "-7"},
                                                      {"R1-02", "R1-2"},
                                                      {"1,000", "1000"},
                                                      {"r1", "r1.example.com"},
                                                      {"K\u00F6ln", "Koeln"},
                                                      {"SW-1", "SW01"}}))
    CHECK(doubts(x, y) == "node-spelling");
  for (const auto& [x, y] : std::to_array<text_pair>({{"1-11", "11-1"},
                                                      {"R1", "R10"},
                                                      {"A+", "A-"},
                                                      {"-7", "7"},
                                                      {"1E2", "10E1"},
                                                      {"10.0.0.1", "10.0.0.10"}}))
    CHECK(doubts(x, y).empty());
  CHECK(doubts_of(network_of("from,to,p\n1.1,1.01,1\n")).empty());
  check_unreadable("from,to,p\ns,7.0,1\n7,t,1\n", "spell them alike");
  CHECK(doubts("2-Jan", "1-3") == "node-converted");
  CHECK(doubts("a", "s and t") == "node-list");
}

TEST_CASE("links that are listed from both ends are told, and can be merged") {
  const std::string twice = "from,to,p\na,b,0.9\nb,a,0.9\nb,c,0.5\nc,b,0.5\n";
  check_reading(twice, "a-b 9/10, b-a 9/10, b-c 1/2, c-b 1/2", "opposite-links");
  check_reading(twice, "a-b 9/10, b-c 1/2", "", {.merge_opposite = true});
  check_reading(twice + "b,a,0.25\na,b,0.25\nc,d,1\n", "a-b 9/10, b-c 1/2, b-a 1/4, c>d 1", "",
                {.directed = true, .merge_opposite = true});
  check_reading("from,to,p\na,b,0.9\nb,a,0.8\n", "a-b 9/10", "opposite-values",
                {.merge_opposite = true});
  check_fault([&] { return network_of(twice, {.strict = true}); }, "f:3: 2 links are listed twice");
}

TEST_CASE("a row that may not be exactly one link is told") {
  const std::string twice = "a-b 1, a-b 1";
  check_reading("id,from,to,p\n7,a,b,1\n7,a,b,1\n", twice, "repeated-id");
  check_reading("id,from,to,p\n8,a,b,1\n7,a,b,1\n", twice);
  check_reading(one_link("p;circuits", "1;2"), "a-b 1", "hidden-links");
  check_reading(one_link("p;circuits", "1;1"), "a-b 1");
}

TEST_CASE("a table that was pasted twice is told") {
  const auto doubts = [](const std::string& rows) {
    return doubts_of(network_of("from,to,p\n" + rows));
  };
  const std::string most = "a,b,1\nb,c,1\nb,c,1\nc,d,1\n";
  const std::string all = most + "d,a,1\n";
  for (const std::string& rows : {all + all, all + most, most + all, repeated(all, 3),
                                  repeated(all + "from,to,p\n", 2), repeated("a,b,1\nb,c,1\n", 2)})
    CHECK(doubts(rows) == "repeated-rows");
  for (const std::string& rows :
       {all, all + "a,b,1\nb,c,1\n", repeated("a,b,1\n", 6),
        repeated("a,b,1\n", 2) + repeated("b,c,1\n", 2) + repeated("c,d,1\n", 2),
        std::string("a,b,1\nb,c,1\na,b,0.5\nb,c,0.5\n")})
    CHECK(doubts(rows).empty());
  check_fault([&] { return network_of(all + all, {.strict = true}); },
              "f:6: 5 rows from here on repeat those from line 1");
}

TEST_CASE("a file's own direction is honoured") {
  for (const auto& [heading, cell] : std::to_array<text_pair>({{"Type", "Directed"},
                                                               {"Direction", "one-way"},
                                                               {"Bidirectional", "no"},
                                                               {"Traffic", "one way"},
                                                               {"reverse_cost", "-1"}})) {
    check_reading(one_link("p;" + heading, "1;" + cell), "a>b 1");
    check_reading(one_link("p;" + heading, "1;" + cell), "a-b 1", "", {.undirected = true});
  }
  check_reading(one_link("p;oneway", "1;-1"), "b>a 1");
  check_reading(one_link("p;Type", "1;fibre"), "a-b 1");
  check_reading(one_link("p;Direction", "1;sideways"), "a-b 1", "direction-unknown");
  for (const std::string comment : {"% asym unweighted\n", "# Directed graph: roads.txt\n"})
    check_reading(comment + "a b\n", "a>b 1", "", {}, {.link_p = "1"});
  check_reading("# the roads are one-way\na b 0.9\n", "a-b 9/10", "direction-comment");
  const io::network line = network_of("a b 0.9\nc b 0.9\n", {.directed = true});
  CHECK(io::direction_warnings(line, two_terminal(line.node("a"), line.node("c"))).size() == 1);
  CHECK(io::direction_warnings(line, two_terminal(line.node("a"), line.node("b"))).empty());
}

TEST_CASE("rows that are no links are skipped with a warning") {
  const std::string links = "From,To,p,Status\na,b,0.9,active\nb,c,0.9,active\nc,a,0.9,active\n";
  for (const auto& [row, kind] : std::to_array<text_pair>({{"Total,3,2.7", "total-row"},
                                                           {"----,----,---", "rule-row"},
                                                           {"* estimated", "remark-row"},
                                                           {"a,#N/A,0.9", "lost-end"},
                                                           {"a,d,0.9,Planned", "out-of-service"}}))
    check_reading(links + row, triangle, kind);
  check_reading(links + "a,Total,0.9", triangle + ", a-Total 9/10");
  check_reading(links + "a,d,1,retired", triangle, "", {.out_of_service = io::idle_links::skip});
  check_reading(links + "a,d,1,retired", triangle + ", a-d 1", "",
                {.out_of_service = io::idle_links::keep});
}

TEST_CASE("a row that is struck through is no link") {
  const auto with_row = [](const std::string& row) {
    return "|id|from|to|p|\n|-|-|-|-|\n" + row + "\n|1|a|b|.9|\n|2|b|c|.9|\n|3|c|a|.9|\n";
  };
  for (const char* row : {"|~~0~~|~~a~~|~~d~~|~~.9~~|", "|0|~~a1|d|.9~~|", "|~~0~~|a|d|.9|",
                          "|0|<del>a</del>|<del>d</del>|.9|"})
    check_reading(with_row(row), triangle, "struck-row");
  CHECK(doubts_of(network_of(with_row("|0|a|~~d~~ e|.9|"))) == "struck-name");
}

TEST_CASE("a row that shares no node with the others must look like them") {
  const std::string links = "From,To,km\na,b,1\nb,c,1\nc,d,1\nd,a,1\na,c,1\n";
  const auto doubts = [&](const std::string& rows) { return doubts_of(network_of(links + rows)); };
  CHECK(doubts("x,y,1\n").empty());
  CHECK(doubts("Author,Jo\n") == "remark-row");
  CHECK(doubts("Links,5,5\n") == "odd-row");
  CHECK(doubts("a,0,1\n") == "doubtful-end");
  check_unreadable(links + "Node,Availability\na,0.9\n", "f:7: this looks like the header");
}

TEST_CASE("an unusual status is told, and what a program wrote is left whole") {
  const std::string both = "a-b 1, b-c 1";
  check_reading("from,to,p,Status\na,b,1,Live\nb,c,1,On hold\n", both, "service-unclear");
  check_reading("from,to,p,State\na,b,1,OK\nb,c,1,TX\n", both);
  check_reading("from,to,p,Notes\na,b,1,\nb,c,1,Out of service\n", both, "service-unclear");
  const std::string written = "source,target,p,status,Type,element\na,,,,,node\na,b,1,,Directed,"
                              "link\nb,c,1,planned,,link\n";
  check_reading(written, both, "service-unclear");
  check_reading(written, "a-b 1", "", {.out_of_service = io::idle_links::skip});
}

TEST_CASE("other verbs' tables have their ends found, and their doubts told") {
  const io::text_file file = file_of("Event,From Bus,To Bus,Availability (%)\n1,a,b,0.5\n");
  CHECK(io::parse_table(file, {.keys = {io::headings::source}}).require("target").text(0) == "b");
  const io::warning_list found = io::side_table_warnings(network_of("a,b,0.5\n"), file);
  REQUIRE(found.size() == 1);
  CHECK(found.begin()->kind == "row-percent");
}

TEST_CASE("tables are read as Markdown, R and NumPy print them") {
  for (const char* text :
       {"Our ring, today.\n\nFrom | To | **q**\n:--|:-:|--:\na | b | .1\nb | c | .1\nc | a | .1\n",
        " from | to |  p\n------+----+----\n a | b | .9\n b | c | .9\n c | a | .9\n(3 rows)\n",
        "\"from\" \"to\" \"p\"\n\"1\" \"a\" \"b\" .9\n\"2\" \"b\" \"c\" .9\n\"3\" \"c\" \"a\" .9\n",
        "  from to   p\n1    a  b 0.9\n2    b  c 0.9\n3    c  a 0.9\n"})
    check_reading(text, triangle);
  check_reading("[('a', 'b', 0.9), ('b', 'c', 0.9), ('c', 'a', 0.9)]", triangle);
  const std::string tibble =
      " x 3\n  from  to        p\n  <chr> <chr> <dbl>\n1 a     b       0.9\n";
  check_reading("# A tibble: 1" + tibble, "a-b 9/10", "tibble");
  check_unreadable("# A tibble: 25" + tibble, "only some rows");
  for (const char* text : {"array([[0. , 0.9],\n       [0.9, 0. ]])\n",
                           "     [,1] [,2]\n[1,]  0.0  0.9\n[2,]  0.9  0.0\n"})
    CHECK(links_of(io::parse_adjacency_matrix(file_of(text))) == "1-2 9/10");
}

TEST_CASE("failure data of nodes and groups is used, or told") {
  const auto with_nodes = [](const std::string& nodes, const io::model_settings& settings = {}) {
    io::network net = network_of("a,b,0.5\n");
    io::add_node_values(net, io::decode_text("n", nodes), settings);
    return net;
  };
  const auto first_node = [&](const std::string& nodes, const io::model_settings& settings = {}) {
    return io::make_model<rational>(with_nodes(nodes, settings), settings).nodes.values()[0].p;
  };
  CHECK(first_node("Router,Downtime (h/yr)\na,876.6\n") == rational(9, 10));
  CHECK(first_node("node,odds\na,0.1\n", {.node_q_column = "odds"}) == rational(9, 10));
  CHECK(doubts_of(with_nodes("node,FIT\na,5000\n")) == "node-unused");
  for (const char* nodes : {"node,weight\na,0.9\nb,0.5\n", "node,score\na,1\nb,0\n"})
    CHECK(doubts_of(with_nodes(nodes)) == "node-unused");
  check_fault([&] { return with_nodes("node,score\na,0.5\n"); }, "look like probabilities");
  for (const char* nodes : {"node,failed\na,0\nb,1\n", "node,failed\na,yes\n", "id,status\na,down"})
    CHECK(doubts_of(with_nodes(nodes)) == "node-out-of-service");
  for (const char* nodes : {"node,weight\na,0.5\nb,2\n", "node,failed\na,0\n", "id,x\na,0.5\n"})
    CHECK(doubts_of(with_nodes(nodes)).empty());
  CHECK(with_nodes("node,failed\na,1\n", {.node_q_column = "failed"}).warnings.empty());
  CHECK(with_nodes("node,weight\na,0.5\n", {.node_p_column = "weight"}).warnings.empty());
  io::network flagged = network_of("a,b,0.5\n");
  io::add_group_table(flagged, io::decode_text("g", "group,from,to,p,failed\nd,a,b,0.9,1\n"));
  CHECK(doubts_of(flagged) == "group-out-of-service");
  const io::network loads = with_nodes("Bus ID,demand,supply,P (MW)\na,0.9,0,0.9\nb,0,0.95,0.8\n");
  CHECK(doubts_of(loads).empty());
  CHECK(io::amounts(loads.node_data, loads.node_data.find("supply"), 0.0) ==
        std::vector{0.0, 0.95});

  io::network net = network_of("a,b,0.5\n");
  io::add_group_table(net, io::decode_text("g", "SRLG,P(fail),From,To Site\nd,0.1,a,b\nD,0.1,a,b"));
  CHECK(net.groups[0].links.size() == 1);
  CHECK(doubts_of(net) == "group-spelling");
  CHECK(io::describe(net, {.node_p = "0.9"}) ==
        "2 nodes and 1 undirected link; link probabilities from column 'p'; each node works with "
        "probability 0.9; 2 shared risks");
}

TEST_CASE("the unit of a length is the user's word, and is doubted where it looks like metres") {
  io::model_settings by_length{.failure_rate_per_km = "1", .repair_hours = "10"};
  check_reading(one_link("length", "876600"), "a-b 1/1001", "length-unit", {}, by_length);
  by_length.length_unit = "m";
  check_reading(one_link("length", "876600"), "a-b 1/2", "", {}, by_length);
  by_length.length_unit = "h";
  check_fault([&] { return links_of(one_link("length", "1"), by_length); },
              "is not km, m, mi or ft");
}

TEST_CASE("one named end brings its partner") {
  const std::string text = "Site A,Site B,Device A,Device B,p\nx,y,a,b,0.9\n";
  check_reading(text, "a-b 9/10", "", {.source_column = "Device A"});
  check_reading(text, "x-y 9/10", "", {.target_column = "Site B"});
}

TEST_CASE("rows and notes that other programs add are told of") {
  check_reading("0,1,2\na,b,0.9\nb,c,0.9\nc,a,0.9\n", triangle, "numbered-header");
  check_reading("% bip unweighted\n1 2\n", "1-2 1", "bipartite", {}, {.link_p = "1"});
  check_reading("%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 0.1\n", "2-1 1/10",
                "low-entries");
}

} // namespace
} // namespace netrel::test::files
