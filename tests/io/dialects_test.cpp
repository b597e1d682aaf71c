// GraphML, GML and JSON as other programs write them.
#include "io/format_checks.hpp"

namespace netrel::test::files {
namespace {

std::string graphml_of(const std::string& keys, const std::string& body) {
  return "<graphml>" + keys + "<graph edgedefault='directed'>" + body + "</graph></graphml>";
}

TEST_CASE("GraphML's keys may be anywhere, repeated, for another domain, or absent") {
  const std::string key = "<key id='k' for='node' attr.name='p'/>";
  const std::string body =
      "<node id='a'/><edge source='a' target='a'><data key='k'>0.5</data></edge>";
  for (const std::string& text :
       {graphml_of(key + key, body), graphml_of("", key + body), graphml_of("", body + key),
        graphml_of("", edited(body, "'k'", "'p'"))})
    CHECK(links_of(text) == "a>a 1/2");
  check_unreadable(graphml_of(key + edited(key, "'p'", "'q'"), body), "a second key");
}

TEST_CASE("GraphML of Neo4j, Gephi and OSMnx") {
  const io::network net = network_of(graphml_of(
      "",
      "<node id='n0' labels=':Site' p='0.5'><data key='label'>:Site</data><data key='name'>A</data>"
      "</node><edge source='n0' target='n0' type='undirected'/>"));
  CHECK(net.label(0) == "A");
  CHECK(values_of(net.node_data, "p") == "0.5");
  CHECK(shape_of(net) == "n0-n0");
  CHECK(network_of(
            graphml_of(
                "<key id='osmid' for='edge'/><key id='length' for='edge'/>",
                "<node id='a'/><edge source='a' target='a'><data key='length'>9</data></edge>"))
            .link_data.named("length")
            .unit() == "m");
}

TEST_CASE("yEd's groups give way to their members, and its arrowheads count") {
  const auto edge = [](const std::string& ends, const std::string& arrows) {
    return "<edge " + ends + "><data key='g'><y:Line><y:Arrows " + arrows +
           "/><y:EdgeLabel>0.5<y:Model/></y:EdgeLabel></y:Line></data></edge>";
  };
  const std::string nodes =
      "<node id='a'/><node id='box' yfiles.foldertype='group'><graph><node id='b'/></graph></node>";
  const std::string text =
      graphml_of("<key id='g' for='edge'/>",
                 nodes + edge("source='a' target='b'", "source='none' target='standard'") +
                     edge("source='a' target='b'", "source='delta' target='none'") +
                     edge("source='a' target='b'", "source='none' target='none'"));
  const io::network net = network_of(text);
  CHECK(net.node_count() == 2);
  CHECK(links_of(net, {.p_column = "label"}) == "a>b 1/2, b>a 1/2, a-b 1/2");
  CHECK(has_warning(net, "arrowheads"));
  CHECK(shape_of(text, {.directed = true}) == "a>b a>b a>b");
  CHECK(has_warning(network_of(graphml_of("", nodes + "<edge source='a' target='box'/>")),
                    "link-to-group"));

  const io::network drawn = network_of("Creator \"yFiles\" graph [ directed 1 node [ id 0 gid 2 ] "
                                       "node [ id 1 ] node [ id 2 isGroup 1 ]"
                                       " edge [ source 0 target 1 graphics [ fill \"#000\" ] ] ]");
  CHECK(drawn.node_count() == 2);
  CHECK(shape_of(drawn) == "0-1");
}

TEST_CASE("XML is read in its declared encoding, and GML with HTML's names") {
  const auto id_in = [](const std::string& encoding, const std::string& id) {
    return network_of("<?xml version='1.0' encoding='" + encoding + "'?>" +
                      graphml_of("", "<node id='" + id + "'/>"))
        .id(0);
  };
  CHECK(id_in("ISO-8859-2", "\xA3\xF3") == "\xC5\x81\xC3\xB3");
  CHECK(id_in("ISO-8859-2", "\xC5\x81") == "\xC5\x81");
  CHECK(id_in("windows-1251", "\xC0") == "\xD0\x90");
  check_fault([&] { return id_in("Shift_JIS", "\x93\x8C"); }, "'Shift_JIS' is not read");
  CHECK(network_of("graph [ node [ id 1 label \"&uuml;&AElig;&zwnj;&no;\" ] ]").label(0) ==
        "\xC3\xBC\xC3\x86\xE2\x80\x8C&no;");
}

TEST_CASE("malformed XML is refused") {
  for (const char* text : {"<graphml><graph></graphml>", "<graphml a=b/>", "<graphml><!-- ",
                           "<graphml/><graphml/>", "<graphml><a b='c/></graphml>"})
    check_unreadable(text, "f:1: malformed XML");
}

TEST_CASE("a node's NaN is no value") {
  const io::network net = network_of("graph [ node [ id 1 p NAN ] node [ id 2 p 0.5 ] ]");
  CHECK(values_of(net.node_data, "p") == ",0.5");
  CHECK(has_warning(net, "not-a-number"));
}

TEST_CASE("every layout of JSON gives the same links") {
  for (
      const char* text : {
          // d3: by name, by position, and after a layout
          R"({"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"a","target":"b","p":0.5}]})",
          R"({"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":0,"target":1,"p":0.5}]})",
          R"({"nodes":["a","b"],"links":[{"source":{"id":"a","x":1},"target":{"id":"b"},"p":0.5}]})",
          // Cytoscape
          R"({"elements":{"nodes":[{"data":{"id":"a","parent":"g"}},{"data":{"id":"b"}},
              {"data":{"id":"g"}}],"edges":[{"data":{"source":"a","target":"b","p":0.5}}]}})",
          R"([{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"id":"e","source":"a","target":"b","p":0.5}}])",
          // vis.js, graphology, JSON Graph Format, and networkx's list of edges
          R"({"nodes":[{"id":"a"},{"id":"b"}],"edges":[{"from":"a","to":"b","p":0.5}]})",
          R"({"nodes":[{"key":"a"},{"key":"b"}],"edges":[{"source":"a","target":"b","attributes":{"p":0.5}}]})",
          R"({"graph":{"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b","metadata":{"p":0.5}}]}})",
          R"({"edges":[["a","b",{"p":0.5}]]})",
          // pandas
          R"([{"From":"a","To":"b","p":0.5}])",
          R"({"source":{"0":"a"},"target":{"0":"b"},"p":{"0":0.5}})",
          R"([{"From Bus":"a","To Bus":"b","p":0.5}])",
          R"({"bus0":["a"],"bus1":["b"],"p":[0.5]})",
          R"({"u":["a"],"v":["b"],"p":[0.5]})",
          R"({"0":{"source":"a","target":"b","p":0.5}})",
          R"({"columns":["source","target","p"],"index":[0],"data":[["a","b",0.5]]})",
          R"({"schema":{"fields":[]},"data":[{"index":0,"source":"a","target":"b","p":0.5}]})",
          R"({"source":"a","target":"b","p":0.5})",
      }) {
    INFO(std::string(text));
    const io::network net = network_of(text);
    CHECK(links_of(net) == "a-b 1/2");
    CHECK(net.node_count() == 2);
  }
  CHECK(shape_of("{\"from\":1,\"to\":2}\n{\"from\":2,\"to\":3}\n") == "1-2 2-3");
  CHECK(shape_of(R"([{"x":1,"y":2}])", {.source_column = "y", .target_column = "x"}) == "2-1");
  CHECK(shape_of(R"({"edges":[{"from":1,"to":2,"arrows":"to"},{"from":3,"to":4,"arrows":"to, from"},
                    {"from":5,"to":6,"arrows":{"from":{"enabled":true}}}]})") == "1>2 3-4 6>5");
  CHECK(shape_of(R"({"edges":[{"from":1,"to":2},{"from":3,"to":4,"arrows":""}],
                    "options":{"edges":{"arrows":"to"}}})") == "1>2 3-4");
}

TEST_CASE("wrapped attributes of JSON count") {
  const io::network net = network_of(
      R"({"nodes":[{"id":1,"data":{"p":0.5}}],"links":[{"source":1,"target":1,"data":{"odds":0.25}}]})");
  CHECK(values_of(net.node_data, "p") == "0.5");
  CHECK(links_of(net, {.p_column = "data.odds"}) == "1-1 1/4");
}

TEST_CASE("malformed JSON is refused") {
  for (const char* value :
       {"1.", "[1,]", "{\"a\" 1}", R"("\x")", R"("\ud800\u0041")", "tru", "\"a", "1} x"})
    check_unreadable("{\"links\": [],\n\"a\": " + std::string(value) + '}', "f:2: malformed JSON");
  CHECK(shape_of(R"([{"source":"\ud83d\ude00","target":"\t\"b\/"}])") == "\xF0\x9F\x98\x80-\"b/");
  check_unreadable(R"({"type":"FeatureCollection","features":[]})", "GeoJSON");
}

} // namespace
} // namespace netrel::test::files
