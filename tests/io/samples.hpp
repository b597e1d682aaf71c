#pragma once

#include <array>
#include <string_view>

// A small file in each format, with the features that are easy to get wrong.
namespace netrel::test::files {

inline constexpr std::string_view gml_sample = R"(Creator "someone" # a comment
graph [
  stats [ nodes 3 node [ id 9 ] ]
  edge [ source 7 target 3 id "e0" p 0.9 ]
  node [ id 3 label "St Kitts &amp; Nevis" Longitude -62.7 Latitude 17.3 ]
  node [ id 7 label "Z&#252;rich" graphics [ fill "#f00" ] ]
  node [ id 8 label "None" ]
  node [ id 5 label "None" ]
  edge [ source 3 target 7 p 8.0E-1 note "A & B [1]" ]
  edge [ source 7 target 8 p 1 directed 1 ]
]
)";

inline constexpr std::string_view graphml_sample = R"(<?xml version="1.0"?>
<!-- <graph> -->
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="edge" attr.name="reliability"><default>0.9</default></key>
  <key id="d1" for="node" attr.name="label"/>
  <graph edgedefault='directed'>
    <edge source="a" target="b&amp;"/>
    <node id="a"><data key="d1"><![CDATA[<A>]]></data></node>
    <node id="b&amp;"/>
    <edge source="a" target="b&amp;" directed="false"><data key="d0"> 0.5 </data></edge>
  </graph>
</graphml>
)";

inline constexpr std::string_view json_sample = R"({"graph": {"nodes": 2, "links": [1]},
"edges": [{"source": 0, "target": "b", "p": 0.99999999999999999999, "capacity": Infinity},
          {"source": [1, 2], "target": 0, "p": 1e-1, "note": null}],
"nodes": [{"name": "Gda\u0144sk NaN", "pos": [18.6, 54.2], "id": 0}, {"id": "b"}, {"id": [1, 2]}],
"directed": true}
)";

inline constexpr std::string_view dot_sample = R"(/* graph [ */ digraph "net" {
  rankdir = LR; graph [pad=1]
  edge [p=0.9]
  a [label="say \"" + "A\"", pos="1,2!"]
  a:east -> {b c} -> "d" // four links
  subgraph inner { edge [p=5e-1] d -> -1.5 [dir=none] }
  d -> a [dir=back][label=<<b>x</b>>];
}
)";

inline constexpr std::string_view facts_sample = R"(% two ways from s to t
arc(s,1). arc(s,2). arc(1,3). arc(2,3). arc(3,t).
prob(s,1)
prob(1,0.5). prob(_,0.25). prob(t,1).
cap(1,100). cap(2,*). budget(1000).
)";

inline constexpr std::string_view adjacency_sample = ",a,b,c\na,0,0.9,0\nb,0.9,0,1\nc,0,1,0\n";
inline constexpr std::string_view incidence_sample = "1 -1 0\n1 0 1\n0 1 1\n0 0 0\n";
inline constexpr std::string_view table_sample =
    "Title\n# note\nFrom;To;MTBF (d);MTTR;Directed\r\n\"a\"\"\";b;1.200,5;4;yes\nb;=c;9;0,5;\n";

/// In the order of `io::file_formats`.
inline constexpr std::array all_samples{table_sample,     gml_sample,  graphml_sample,
                                        json_sample,      dot_sample,  adjacency_sample,
                                        incidence_sample, facts_sample};

} // namespace netrel::test::files
