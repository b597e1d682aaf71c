#include <netrel/report.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace report_test {

namespace report = netrel::report;
namespace parts = netrel::detail::report;

netrel::result<long double> failing_with(long double q) {
  return netrel::detail::exact_result(netrel::fails_with(q), "test");
}

/// A ring with every part of the page filled in, all under one name.
report::content full_page(const std::string& name = "x") {
  report::content page{.title = name, .question = name, .answer = failing_with(0.02152L)};
  for (std::size_t v = 0; v < 4; ++v) {
    page.nodes.push_back({name, {}, static_cast<report::role>(v), 0.01, {{0.1, 0.05}}});
    page.links.push_back({v, (v + 1) % 4, v == 0, 0.1, {{0.1, 0.1 * static_cast<double>(v)}}});
  }
  page.groups = {{name, {0, 1}, {2}, 0.01, {{0.9, 0.4}}}};
  page.cuts = {{{0}, {1}, {0}, 1e-5L}};
  page.sweep = {{1e-3, 2e-6L, 2e-6L}, {0.1, 0.02L, 0.03L}};
  page.convergence = {{0, 0, 1}, {0.1, 0.01L, 0.5L}, {1, 0.02L, 0.03L}};
  page.damage = {{"Measure", "Before", name}, {name, "1", name}};
  page.frontier = {{0.8, 10, name}, {0.9, 8, name}};
  page.present = {0.7, 5, name};
  page.notes = {name};
  page.warnings = {name};
  return page;
}

std::size_t occurrences(const std::string& html, std::string_view text) {
  std::size_t found = 0;
  for (std::size_t at = html.find(text); at != std::string::npos; at = html.find(text, at + 1))
    ++found;
  return found;
}

void check_sound(const std::string& html) {
  const std::size_t start = html.find("<body>");
  const std::string body = html.substr(start, html.find("<script>") - start);
  for (const char* rubbish : {"nan", "inf", "?"})
    CHECK(occurrences(body, rubbish) == 0);
  for (const std::string tag : {"g", "svg", "section", "table", "span", "td", "div"})
    CHECK(occurrences(body, "<" + tag + " ") + occurrences(body, "<" + tag + ">") ==
          occurrences(body, "</" + tag + ">"));
}

TEST_CASE("a page has just the sections that it has content for, and loads nothing") {
  const std::string full = report::render_html(full_page());
  const std::string bare = report::render_html({.answer = failing_with(0), .nodes = {{"a"}}});
  for (const std::string part :
       {"warnings", "weakest", "cuts", "sweep", "convergence", "frontier", "damage"}) {
    CHECK(occurrences(full, "id=\"" + part + "\"") == 1);
    CHECK(occurrences(bare, "id=\"" + part + "\"") == 0);
  }
  for (const char* outside : {"http:", "https:", "src=", "href=", "url(", "@import"})
    CHECK(occurrences(full, outside) == 0);
  check_sound(full);
  check_sound(bare);
}

TEST_CASE("names stay text") {
  const std::string plain = report::render_html(full_page());
  const std::string odd = report::render_html(full_page("</script><b a=\"'&\t\n\xFF>"));
  for (const char* syntax : {"<", ">", "\"", "'", "\n", "\xFF"})
    CHECK(occurrences(odd, syntax) == occurrences(plain, syntax));
  CHECK(occurrences(odd, "&lt;/script&gt;&lt;b a=&quot;&#39;&amp;") > 10);
}

TEST_CASE("the words never overstate the answer") {
  CHECK(parts::reliability_text(failing_with(0.02152L)) == "97.848%");
  CHECK(parts::reliability_text(failing_with(2.5e-9L)) == "99.99999975%");
  CHECK(parts::reliability_text(failing_with(2e-30L)) ==
        "1 \u2212 2\u00A0\u00D7\u00A010\u207B\u00B3\u2070");
  CHECK(parts::reliability_text(failing_with(0)) == "100%");
  CHECK(parts::reliability_text(failing_with(1)) == "0%");
  CHECK(parts::meaning_text(failing_with(1e-5L)).starts_with("It fails about 1 time in 100000."));
  CHECK(parts::downtime_text(failing_with(1e-5L)) == "5.26 minutes");

  const auto bounds = netrel::detail::bounded_result<long double>(
      {0.98765432L, 0.01234511L}, 5.7e-7L, "test", netrel::stop_reason::time_limit);
  CHECK(parts::reliability_text(bounds) == "about 98.765%");
  CHECK(parts::reliability_text(netrel::detail::bounded_result<long double>(
            {0.987614L, 0.012312L}, 0.000074L, "test", bounds.stopped)) == "98.761% to 98.769%");
  CHECK(parts::large_number(1.427e8L) == "143 million");
  CHECK(parts::range(bounds.unreliability_lower, bounds.unreliability_upper) ==
        "0.0123451 to 0.0123457");
}

TEST_CASE("only printed bounds that meet the tolerance are said to") {
  report::content page = full_page();
  page.answer = netrel::detail::bounded_result<long double>({0.75L, 0.1234567891L}, 1e-10L, "test",
                                                            netrel::stop_reason::tolerance);
  const auto claims = [&] {
    return occurrences(report::render_html(page), "within the tolerance") > 0;
  };
  CHECK(!claims());
  page.tolerance = 9e-11;
  CHECK(!claims());
  page.relative_tolerance = 1e-7;
  CHECK(claims());
  CHECK(occurrences(report::render_html(page), "0.123456789 to 0.12345679<") == 1);

  // An allowance for rounding once drowned a tiny unreliability.
  page.answer = netrel::detail::bounded_result<long double>({1, 6.4e-23L}, 1e-16L, "test",
                                                            netrel::stop_reason::tolerance);
  page.tolerance = 0;
  CHECK(!claims());
}

TEST_CASE("colours darken as importance rises") {
  double last = 1;
  for (int step = 0; step <= 20; ++step) {
    const std::string color = parts::heat_scale::color(step / 20.0);
    const auto light = [&](std::size_t at) {
      return std::pow(std::stoi(color.substr(at, 2), nullptr, 16) / 255.0, 2.2);
    };
    const double luminance = 0.2126 * light(1) + 0.7152 * light(3) + 0.0722 * light(5);
    CHECK(luminance < last);
    last = luminance;
  }
}

double apart(const report::place& a, const report::place& b) {
  return std::hypot(a.x - b.x, a.y - b.y);
}

TEST_CASE("a grid is laid out flat, with springs and without") {
  for (const std::size_t side : {std::size_t{5}, std::size_t{20}}) {
    report::content page{.nodes = std::vector<report::node>(side * side)};
    for (std::size_t v = 0; v < side * side; ++v) {
      if (v % side > 0)
        page.links.push_back({v - 1, v});
      if (v >= side)
        page.links.push_back({v - side, v});
    }
    const std::vector<report::place> at = parts::lay_out(page).places;
    const auto span = static_cast<double>(side);
    for (const report::link& l : page.links)
      CHECK(apart(at[l.source], at[l.target]) < 2);
    CHECK(apart(at.front(), at.back()) > span);
    CHECK(apart(at[side - 1], at[side * (side - 1)]) > span);
  }
}

TEST_CASE("a map is not torn at the date line, and a node with no place joins its neighbours") {
  const report::content page{
      .nodes = {{"west", {{170, 0}}}, {"east", {{-170, 0}}}, {"north", {{170, 10}}}, {"unknown"}},
      .links = {{0, 3}, {3, 1}, {0, 2}},
      .geographic = true};
  const std::vector<report::place> at = parts::lay_out(page).places;
  CHECK(at[1].x - at[0].x == doctest::Approx(20).epsilon(0.01));
  CHECK(apart(at[3], {(at[0].x + at[1].x) / 2, 0}) < 1);
}

TEST_CASE("odd networks are drawn") {
  report::content page = full_page();
  page.links.insert(page.links.end(), {{0, 0}, {0, 1}, {1, 0}});
  page.nodes.resize(7);
  check_sound(report::render_html(page));
  for (report::node& each : page.nodes)
    each.at = {3, 3};
  check_sound(report::render_html(page));
  page.nodes[0].at = {std::numeric_limits<double>::quiet_NaN(), 0};
  page.nodes[1].at = {3, 4};
  page.frontier = {*page.present};
  page.sweep = {{0.1, 1, 1}};
  page.convergence = {{0, 0, 1}};
  check_sound(report::render_html(page));

  page.cuts[0].links = {7};
  CHECK_THROWS_AS((void)report::render_html(page), netrel::unknown_element);
  CHECK_THROWS_AS((void)report::render_html({}), netrel::input_error);
}

} // namespace report_test
