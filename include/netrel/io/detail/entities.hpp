// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/encoding.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace netrel::detail::io {

/// The code of one of HTML 4's letters and punctuation marks, which GML uses; 0 if there is none.
[[nodiscard]] inline std::uint32_t html_entity(std::string_view name) {
  struct entity {
    std::string_view name;
    std::uint32_t code;
  };
  // clang-format off
  static constexpr std::array<entity, 184> sorted{{
      {"AElig", 198}, {"Aacute", 193}, {"Acirc", 194}, {"Agrave", 192}, {"Alpha", 913},
      {"Aring", 197}, {"Atilde", 195}, {"Auml", 196}, {"Beta", 914}, {"Ccedil", 199}, {"Chi", 935},
      {"Dagger", 8225}, {"Delta", 916}, {"ETH", 208}, {"Eacute", 201}, {"Ecirc", 202},
      {"Egrave", 200}, {"Epsilon", 917}, {"Eta", 919}, {"Euml", 203}, {"Gamma", 915},
      {"Iacute", 205}, {"Icirc", 206}, {"Igrave", 204}, {"Iota", 921}, {"Iuml", 207},
      {"Kappa", 922}, {"Lambda", 923}, {"Mu", 924}, {"Ntilde", 209}, {"Nu", 925}, {"OElig", 338},
      {"Oacute", 211}, {"Ocirc", 212}, {"Ograve", 210}, {"Omega", 937}, {"Omicron", 927},
      {"Oslash", 216}, {"Otilde", 213}, {"Ouml", 214}, {"Phi", 934}, {"Pi", 928}, {"Prime", 8243},
      {"Psi", 936}, {"Rho", 929}, {"Scaron", 352}, {"Sigma", 931}, {"THORN", 222}, {"Tau", 932},
      {"Theta", 920}, {"Uacute", 218}, {"Ucirc", 219}, {"Ugrave", 217}, {"Upsilon", 933},
      {"Uuml", 220}, {"Xi", 926}, {"Yacute", 221}, {"Yuml", 376}, {"Zeta", 918}, {"aacute", 225},
      {"acirc", 226}, {"acute", 180}, {"aelig", 230}, {"agrave", 224}, {"alpha", 945},
      {"aring", 229}, {"atilde", 227}, {"auml", 228}, {"bdquo", 8222}, {"beta", 946},
      {"brvbar", 166}, {"bull", 8226}, {"ccedil", 231}, {"cedil", 184}, {"cent", 162}, {"chi", 967},
      {"circ", 710}, {"copy", 169}, {"curren", 164}, {"dagger", 8224}, {"deg", 176}, {"delta", 948},
      {"divide", 247}, {"eacute", 233}, {"ecirc", 234}, {"egrave", 232}, {"emsp", 8195},
      {"ensp", 8194}, {"epsilon", 949}, {"eta", 951}, {"eth", 240}, {"euml", 235}, {"euro", 8364},
      {"fnof", 402}, {"frac12", 189}, {"frac14", 188}, {"frac34", 190}, {"frasl", 8260},
      {"gamma", 947}, {"hellip", 8230}, {"iacute", 237}, {"icirc", 238}, {"iexcl", 161},
      {"igrave", 236}, {"iota", 953}, {"iquest", 191}, {"iuml", 239}, {"kappa", 954},
      {"lambda", 955}, {"laquo", 171}, {"ldquo", 8220}, {"lrm", 8206}, {"lsaquo", 8249},
      {"lsquo", 8216}, {"macr", 175}, {"mdash", 8212}, {"micro", 181}, {"middot", 183}, {"mu", 956},
      {"nbsp", 160}, {"ndash", 8211}, {"not", 172}, {"ntilde", 241}, {"nu", 957}, {"oacute", 243},
      {"ocirc", 244}, {"oelig", 339}, {"ograve", 242}, {"oline", 8254}, {"omega", 969},
      {"omicron", 959}, {"ordf", 170}, {"ordm", 186}, {"oslash", 248}, {"otilde", 245},
      {"ouml", 246}, {"para", 182}, {"permil", 8240}, {"phi", 966}, {"pi", 960}, {"piv", 982},
      {"plusmn", 177}, {"pound", 163}, {"prime", 8242}, {"psi", 968}, {"raquo", 187},
      {"rdquo", 8221}, {"reg", 174}, {"rho", 961}, {"rlm", 8207}, {"rsaquo", 8250}, {"rsquo", 8217},
      {"sbquo", 8218}, {"scaron", 353}, {"sect", 167}, {"shy", 173}, {"sigma", 963},
      {"sigmaf", 962}, {"sup1", 185}, {"sup2", 178}, {"sup3", 179}, {"szlig", 223}, {"tau", 964},
      {"theta", 952}, {"thetasym", 977}, {"thinsp", 8201}, {"thorn", 254}, {"tilde", 732},
      {"times", 215}, {"trade", 8482}, {"uacute", 250}, {"ucirc", 251}, {"ugrave", 249},
      {"uml", 168}, {"upsih", 978}, {"upsilon", 965}, {"uuml", 252}, {"xi", 958}, {"yacute", 253},
      {"yen", 165}, {"yuml", 255}, {"zeta", 950}, {"zwj", 8205}, {"zwnj", 8204}}};
  // clang-format on
  const auto found = std::partition_point(sorted.begin(), sorted.end(),
                                          [&](const entity& each) { return each.name < name; });
  return found != sorted.end() && found->name == name ? found->code : 0;
}

/// Resolves character references: XML's, and HTML's names. A stray `&` stays.
[[nodiscard]] inline std::string resolve_entities(std::string_view text) {
  constexpr std::size_t longest_name = 10;
  std::string plain;
  for (std::size_t amp = text.find('&'); amp != npos; amp = text.find('&')) {
    plain += text.substr(0, amp);
    text.remove_prefix(amp + 1);
    const std::size_t end = text.substr(0, longest_name).find(';');
    const std::string_view name = end == npos ? "" : text.substr(0, end);
    std::uint32_t code = name == "nbsp" ? ' ' : html_entity(name); // as `tidy` reads that space
    for (const std::string_view known : {"&amp", "<lt", ">gt", "\"quot", "'apos"})
      code = name == known.substr(1) ? static_cast<std::uint32_t>(known[0]) : code;
    if (const bool hex = name.starts_with("#x"); name.starts_with('#'))
      std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code, hex ? 16 : 10);
    const bool resolved = code != 0 && is_code_point(code);
    append_utf8(plain, resolved ? code : U'&');
    text.remove_prefix(resolved ? end + 1 : 0);
  }
  return plain += text;
}

} // namespace netrel::detail::io
