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

inline constexpr std::string_view matpower_sample = R"(% a case
function mpc = three
mpc.version = '2';
%{
mpc.bus = [ 9 1 0 ];
%}
mpc.bus = [ % number, type, load
  10 3 0 0;
  20, 1, 12.5, 3;  30 1 -2e0 ...
  0
];
mpc.gen = [
  10 0 0 0 0 1 100 1 40.25;
  10 0 0 0 0 1 100 1 9.75;
  20 0 0 0 0 1 100 0 70;
  30 0 0 0 0 1 100 1 0];
mpc.branch = [
  10 20 0 0 0 250 0 0 0 0 1;
  20 30 0 0 0   0 0 0 0 0 1;
  10 30 0 0 0  90 0 0 0 0 0;
];
mpc.dcline = [ 30 10 1 0 0 0 0 1 1 -50 50 ];
mpc.bus_name = { 'North 100%'; 'Mill'; 'South' };
)";

inline constexpr std::string_view epanet_sample = R"(; a town
[TITLE]
Pipes first
[PIPES]
P1 a b 120.5 200 100 0 Open ;main
P2 b "tall tank" 80 200 100 CV
[Junctions]
a 10 1.5
b 10 99
[RESERVOIRS]
lake 50
[TANKS]
"tall tank" 20 1 0 5 10 0
[PUMPS]
U1 lake a HEAD 1
[VALVES]
V1 a b 100 PRV 30
V2 a b 100 TCV 30
[DEMANDS]
b 0.1
b 0.2 night
[STATUS]
U1 Closed
[OPTIONS]
Units LPS
[COORDINATES]
a 3 4
[END]
)";

inline constexpr std::string_view tntp_sample = R"(<NUMBER OF ZONES> 2
<NUMBER OF NODES> 3
<FIRST THRU NODE> 1
<NUMBER OF LINKS> 3
<END OF METADATA>
~ Tail Head Capacity Length (ft) Time ;
 1 2 900 5280 1.5 ;
 2 3 800 100 2;
 1 3 700 100 2 ;
)";

inline constexpr std::string_view sndlib_sample =
    R"(?SNDlib native format; type: network; version: 1.0
META (
  unit = MBITPERSEC
)
NODES ( # places
  a ( 18.6 54.2 )
  b (21.0 52.2)
)
LINKS (
  L1 ( a b ) 155.00 0.00 1.00 9.00 ( 40.00 100.00 )
)
DEMANDS (
  D1 ( a b ) 1 7.00 UNLIMITED
)
)";

inline constexpr std::string_view sndlib_xml_sample = R"(<network><networkStructure>
<nodes coordinatesType="geographical"><node id="a"><coordinates><x>18.6</x><y>54.2</y></coordinates>
</node><node id="b"/></nodes><links><link id="L1"><source>a</source><target>b</target>
<preInstalledModule><capacity>155.00</capacity><cost>0</cost></preInstalledModule>
<additionalModules><addModule><capacity>40</capacity></addModule></additionalModules></link></links>
</networkStructure><demands><demand><source>b</source><target>a</target></demand></demands></network>
)";

inline constexpr std::string_view dimacs_sample =
    "c a flow\np max 4 2\nn 1 s\nn 3 t\na 1 2 10\nc more\na 2 3 5\n";

inline constexpr std::string_view matrix_market_sample =
    "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 4\n1 1 7\n2 1 0.9\n3 1 0\n3 2 "
    "1\n";

inline constexpr std::string_view pajek_sample = R"(% a project
*Network three
*Vertices 3
2 "New York" 0.1 0.2 0.5 ic Red
1 a
*Arcs :1 "feeds"
1 2 2.5 p Dots
*Edgeslist
3 1 2
*Partition kinds
*Vertices 3
1
1
2
)";

inline constexpr std::string_view gexf_sample =
    R"(<gexf xmlns:viz="v"><graph defaultedgetype="directed">
<attributes class="edge"><attribute id="0" title="p"><default>0.9</default></attribute></attributes>
<nodes><node id="g"><nodes><node id="a" label="A"><viz:position x="1" y="2"/></node></nodes></node>
<node id="b"/></nodes><edges><edge source="a" target="b" weight="3"/>
<edge source="b" target="a" type="mutual"><attvalues><attvalue for="0" value="0.5"/></attvalues></edge>
</edges></graph></gexf>
)";

inline constexpr std::string_view edge_list_sample = R"(# by networkx
a b {'p': 0.9, 'note': "it's #1, {x}", 'via': [1, (2, 3)], 'spare': None}
b (0, 1) {'p': np.float64(0.5)}
)";

/// In the order of `io::file_formats`.
inline constexpr std::array all_samples{
    table_sample,     gml_sample,       graphml_sample,    json_sample,     dot_sample,
    adjacency_sample, incidence_sample, facts_sample,      matpower_sample, epanet_sample,
    tntp_sample,      sndlib_sample,    sndlib_xml_sample, dimacs_sample,   matrix_market_sample,
    pajek_sample,     gexf_sample,      edge_list_sample};

} // namespace netrel::test::files
