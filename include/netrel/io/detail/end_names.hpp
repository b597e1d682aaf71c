// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/words.hpp>
#include <netrel/io/headings.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Two headings name a link's ends if they are alike but for a pair of opposite words, as
// `From Bus` and `To Bus`, or `Device A` and `Device Z`.
namespace netrel::detail::io {

inline constexpr std::string_view place_words =
    "node|nodes|vertex|v|var|bus|busbar|site|device|station|substation|junction|router|switch|host|"
    "hostname|system|city|town|location|loc|place|pop|office|end|side|endpoint|point|terminal|"
    "ip|airport|stop|zone|manhole|mh|ne|clli|as|asn|gene|protein|interactor|id|name|number|num|no|"
    "nr|"
    "idx|index|code|key|label|of|knoten|standort|station|noeud|nodo|nudo|barra";

struct opposite_words {
  std::string_view first;
  std::string_view second;
  bool stands_alone; ///< It needs no word for a place beside it.
};

/// The words of the first entry pair up in any way.
inline constexpr auto opposites = std::to_array<opposite_words>({
    {"from|source|src|origin|orig|start|begin|von|quelle|anfang|depart|origine|origen|origem|desde|"
     "van|fr|frm",
     "to|target|tgt|dst|dest|destination|sink|end|finish|nach|ziel|bis|ende|vers|arrivee|destino|"
     "hasta|naar",
     true},
    {"tail", "head", true},
    {"u", "v", true},
    {"i", "j", true},
    {"upstream", "downstream", true},
    {"local|near", "remote|far|peer|neighbor|neighbour", true},
    {"sending|sender|tx", "receiving|receiver|rx", true},
    {"departure", "arrival", true},
    {"parent", "child", true},
    {"init|inlet", "term|outlet", true},
    {"de|da", "a|vers|para", true},
    {"a", "b|z", false},
    {"0", "1", false},
    {"1", "2", false},
    {"f|s", "t", false},
    {"hv", "lv", false},
    {"us|up", "ds|down|dn", false},
    {"left|first", "right|second", false},
    {"", "neighbor|neighbour|peer|remote|connectedto", false},
});

/// Whether a heading names a place and nothing else, as `Bus ID` does.
[[nodiscard]] inline bool is_place(std::span<const word> words) {
  return std::all_of(words.begin(), words.end(),
                     [](const word& each) { return is_one_of(each.text, place_words); });
}

/// One way to see a heading as a word for an end, and a place.
struct end_mark {
  std::size_t column;
  std::string side;
  std::string place;
};

/// Splits `fbus` and `TONODE`.
[[nodiscard]] inline std::vector<word> end_words(std::string_view name) {
  std::vector<word> words = words_of(name);
  if (words.size() == 2 && joined(words) == "connectedto")
    return {{joined(words)}};
  if (words.empty() || is_one_of(words[0].text, place_words))
    return words;
  const std::string text = words[0].text;
  for (const std::string_view place :
       {"node", "bus", "site", "station", "junction", "mh", "end", "id"})
    if (text.size() > place.size() && (text.starts_with(place) || text.ends_with(place))) {
      words[0].text =
          text.substr(text.starts_with(place) ? place.size() : 0, text.size() - place.size());
      words.push_back({std::string(place)});
      break;
    }
  return words;
}

struct end_pair {
  std::size_t source;
  std::size_t target;
  bool matched; ///< The places are the same, as they are not in `Start Node` and `Destination`.
};

/// Two headings are alike but for opposite words, whatever else they say, as `From Tower` and
/// `To Tower`. So are `From Date` and `To Date`, so the cells must confirm it. With `plainly`,
/// letters and numbers are not enough, for those may be names of nodes.
[[nodiscard]] inline bool are_opposite(std::string_view first, std::string_view second,
                                       bool plainly = false) {
  const std::vector<word> a = end_words(first);
  const std::vector<word> b = end_words(second);
  const auto is_same = [](const word& x, const word& y) { return x.text == y.text; };
  const auto at = std::mismatch(a.begin(), a.end(), b.begin(), b.end(), is_same);
  return a.size() == b.size() && at.first != a.end() &&
         std::equal(at.first + 1, a.end(), at.second + 1, is_same) &&
         std::any_of(opposites.begin(), opposites.end(), [&](const opposite_words& pair) {
           return (pair.stands_alone || !plainly) && is_one_of(at.first->text, pair.first) &&
                  is_one_of(at.second->text, pair.second);
         });
}

/// The pairs of columns whose headings name ends, the best matched first.
[[nodiscard]] inline std::vector<end_pair> end_pairs(std::span<const std::string> names) {
  constexpr std::size_t most_marks = 64; // keeps the pairs few, however wide the table
  std::vector<end_mark> marks;
  for (std::size_t column = 0; column < names.size() && marks.size() < most_marks; ++column) {
    const std::vector<word> words = end_words(names[column]);
    if (!words.empty() && is_place(words))
      marks.push_back({column, "", joined(words)});
    for (std::size_t i = 0; i < words.size(); ++i) {
      std::vector<word> rest = words;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      const auto has = [&](const opposite_words& pair) {
        return is_one_of(words[i].text, pair.first) || is_one_of(words[i].text, pair.second);
      };
      if (is_place(rest) && std::any_of(opposites.begin(), opposites.end(), has))
        marks.push_back({column, words[i].text, joined(rest)});
    }
  }
  std::vector<end_pair> pairs;
  for (const opposite_words& words : opposites)
    for (const end_mark& a : marks)
      for (const end_mark& b : marks) {
        const bool matched = a.place == b.place;
        if (a.column != b.column && is_one_of(b.side, words.second) &&
            (a.side.empty() ? words.first.empty() : is_one_of(a.side, words.first)) &&
            (words.stands_alone || a.side.empty() || (matched && !a.place.empty())))
          pairs.push_back({a.column, b.column, matched});
      }
  std::stable_partition(pairs.begin(), pairs.end(), [](const end_pair& of) { return of.matched; });
  return pairs;
}

} // namespace netrel::detail::io
