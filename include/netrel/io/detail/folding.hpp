// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/encoding.hpp>
#include <netrel/io/detail/strings.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

// Text without what a reader's eye passes over: case, accents, and how Unicode composes a letter.
namespace netrel::detail::io {

/// The plain letter under a Latin one, or a point where there is none.
[[nodiscard]] inline char latin_base(char32_t c) noexcept {
  constexpr std::string_view from_00c0 =
      "aaaaaa.ceeeeiiii.nooooo.ouuuuy..aaaaaa.ceeeeiiii.nooooo.ouuuuy.yaaaaaaccccccccddddeeeeee"
      "eeeegggggggghhhhiiiiiiiiii..jjkk.llllll..llnnnnnn...oooooo..rrrrrrssssssssttttttuuuuuuuu"
      "uuuuwwyyyzzzzzz.................................oo.............uu......................."
      ".....aaiioouuuuuuuuuu.aaaa....ggkkoooo..j...gg..nnaa..ooaaaaeeeeiiiioooorrrruuuusstt..hh"
      "......aaeeooooooooyy";
  constexpr std::string_view from_1e00 =
      "aabbbbbbccddddddddddeeeeeeeeeeffgghhhhhhhhhhiiiikkkkkkllllllllmmmmmmnnnnnnnnoooooooopppp"
      "rrrrrrrrssssssssssttttttttuuuuuuuuuuvvvvwwwwwwwwwwxxxxyyzzzzzzhtwy......aaaaaaaaaaaaaaaa"
      "aaaaaaaaeeeeeeeeeeeeeeeeiiiioooooooooooooooooooooooouuuuuuuuuuuuuuyyyyyyyy";
  if (c >= 0xC0 && c - 0xC0 < from_00c0.size())
    return from_00c0[c - 0xC0];
  return c >= 0x1E00 && c - 0x1E00 < from_1e00.size() ? from_1e00[c - 0x1E00] : '.';
}

/// The character that stands for all that look like `c`, in lower case.
[[nodiscard]] inline char32_t folded_character(char32_t c) noexcept {
  if (const char base = latin_base(c); base != '.')
    return static_cast<char32_t>(base);
  if (c >= 0xFF01 && c <= 0xFF5E) // full-width ASCII
    return static_cast<char32_t>(to_lower(static_cast<char>(c - 0xFEE0)));
  if ((c >= 0x391 && c <= 0x3A9) || (c >= 0x410 && c <= 0x42F)) // Greek and Cyrillic capitals
    c += 0x20;
  else if (c >= 0x400 && c <= 0x40F)
    c += 0x50;
  if ((c >= 0x2010 && c <= 0x2015) || c == 0x2212)
    return U'-';
  if ((c >= 0x2000 && c <= 0x200A) || c == 0xA0 || c == 0x202F || c == 0x3000)
    return U' ';
  // Pairs: accented Greek and Cyrillic letters, apostrophes, and superscripts.
  constexpr std::u32string_view pairs =
      U"\u0386\u03B1\u0388\u03B5\u0389\u03B7\u038A\u03B9\u038C\u03BF\u038E\u03C5\u038F\u03C9"
      U"\u03AC\u03B1\u03AD\u03B5\u03AE\u03B7\u03AF\u03B9\u03CC\u03BF\u03CD\u03C5\u03CE\u03C9"
      U"\u03CA\u03B9\u03CB\u03C5\u03C2\u03C3\u0439\u0438\u0451e\u0457\u0456\u045E\u0443"
      U"\u00C6\u00E6\u00B5\u03BC\u2018'\u2019'\u00B4'\u00B91\u00B22\u00B33\u20744\u20755\u20766"
      U"\u20799\u207B-\u00D7x\u00B7*\uFF08(\uFF09)"
      // Cyrillic letters that look like Latin ones, if only as capitals.
      U"\u0430a\u0432b\u0435e\u043Ak\u043Cm\u043Dh\u043Eo\u0440p\u0441c\u0442t\u0445x";
  for (std::size_t i = 0; i < pairs.size(); i += 2)
    if (pairs[i] == c)
      return pairs[i + 1];
  return c;
}

inline void append_folded(std::string& text, char32_t c) {
  constexpr char32_t first_hangul = 0xAC00;
  constexpr char32_t vowels = 21;
  constexpr char32_t finals = 28;
  if ((c >= 0x300 && c <= 0x36F) || (c >= 0x200B && c <= 0x200F) || c == 0xAD || c == 0xFEFF)
    return; // accents on their own, and what has no width
  if (c == 0xDF) {
    text += "ss";
  } else if (c >= first_hangul && c <= 0xD7A3) { // a syllable, as its letters
    const char32_t index = c - first_hangul;
    append_utf8(text, 0x1100 + index / (vowels * finals));
    append_utf8(text, 0x1161 + index / finals % vowels);
    if (index % finals != 0)
      append_utf8(text, 0x11A7 + index % finals);
  } else {
    append_utf8(text, folded_character(c));
  }
}

/// Takes one character off UTF-8 text that starts with a byte outside ASCII.
[[nodiscard]] inline char32_t take_wide_character(std::string_view& text) noexcept {
  std::size_t size = 1;
  while (size < std::min<std::size_t>(text.size(), 4) && is_continuation(text[size]))
    ++size;
  char32_t c = static_cast<unsigned char>(text[0]) & (0x7FU >> size);
  for (const char byte : text.substr(1, size - 1))
    c = (c << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  text.remove_prefix(size);
  for (const std::string_view voicing : {"\u3099", "\u309A"})
    if (text.starts_with(voicing)) { // a voiced kana follows its plain one in Unicode's order
      c += voicing == "\u3099" ? 1U : 2U;
      text.remove_prefix(voicing.size());
    }
  return c;
}

/// Folds every character outside ASCII, and leaves ASCII as it is. Linear time.
[[nodiscard]] inline std::string fold_accents(std::string_view text) {
  std::string folded;
  while (!text.empty()) {
    if (is_ascii(text.front())) {
      folded += text.front();
      text.remove_prefix(1);
    } else {
      append_folded(folded, take_wide_character(text));
    }
  }
  return folded;
}

} // namespace netrel::detail::io
