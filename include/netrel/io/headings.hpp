// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <string_view>

// The usual names of columns, as `table::find` takes them.
namespace netrel::io::headings {

/// @name Headings
/// @{

/// The names that mean this column, parted by `|`.
inline constexpr std::string_view source =
    "source|from|src|tail|origin|node1|nodea|sitea|enda|aend|end1|fromnode|sourcenode|startnode|"
    "sourceid|fromid|von|quelle";
inline constexpr std::string_view target =
    "target|to|dst|dest|destination|sink|head|tgt|node2|nodeb|nodez|siteb|sitez|endb|bend|zend|"
    "end2|tonode|targetnode|destinationnode|endnode|targetid|toid|nach|ziel";
inline constexpr std::string_view node = "node|id|nodeid|vertex|site|name|nodename|label";
inline constexpr std::string_view p =
    "p|prob|probability|reliability|rel|availability|avail|uptime|survivability|pup|psuccess|"
    "successprobability|survivalprobability|linkp|linkprobability|linkreliability|"
    "linkavailability|nodep|nodeprobability|nodereliability|nodeavailability";
inline constexpr std::string_view q =
    "q|failureprobability|failureprob|failprob|failprobability|probabilityoffailure|pfail|"
    "pfailure|probfail|pdown|unreliability|unavailability|linkfailureprobability|"
    "nodefailureprobability";
inline constexpr std::string_view mtbf = "mtbf|mttf|meantimebetweenfailures|meantimetofailure";
inline constexpr std::string_view mttr = "mttr|meantimetorepair|repairtime";
inline constexpr std::string_view directed = "directed|isdirected|oneway";
inline constexpr std::string_view length = "length|dist|distance|km|lengthkm|distancekm";
inline constexpr std::string_view delay = "delay|latency";
inline constexpr std::string_view capacity = "capacity|cap|bandwidth";
inline constexpr std::string_view demand = "demand|basedemand|load";
inline constexpr std::string_view supply = "supply|generation";
/// @}
/// How many customers a node serves.
inline constexpr std::string_view customers = "customers|households|subscribers";

} // namespace netrel::io::headings
