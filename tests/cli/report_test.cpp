#include "cli/command.hpp"

#include <cstdlib>

namespace netrel::test {
namespace {

const std::string report_bridge = "report classic/bridge.csv --from s --to t";

bool page_has(const std::string& html, const std::string& text) {
  return html.find(text) != std::string::npos;
}

TEST_CASE("a report holds the bridge's known figures") {
  const scratch_folder files;
  CHECK(answer_of(report_bridge + " -o " + files.path("r.html"))["exact"] == true);
  const std::string html = files.read("r.html");
  CHECK(page_has(html, "The chance that s reaches t is <b>97.848%</b>"));
  CHECK(page_has(html, "<td>49.3%</td>")); // 0.1 * 0.1062 / 0.02152, for each outer link
  CHECK(page_has(html, "<td>0.001</td>")); // a cut of three links
  CHECK(page_has(html, "id=\"sweep\""));
  CHECK(!page_has(html, "id=\"convergence\""));
  CHECK(run_netrel(report_bridge + " -o -").out == html);
}

TEST_CASE("a report shows bounds, damage and the frontier where they apply") {
  const std::string bounded =
      run_netrel("report lattice/grid12x12.csv --from 1 --to 144 --link-p 0.99 --tolerance 1e-6 "
                 "--time-limit 8  -o -")
          .out;
  CHECK(page_has(bounded, "Certified bounds"));
  CHECK(page_has(bounded, "id=\"convergence\""));
  CHECK(page_has(run_netrel("report classic/thomas.csv --nodes classic/thomas.nodes.csv --from 3 "
                            "--to 2 --degrade classic/thomas.changes.csv -o -")
                     .out,
                 "<td>13</td><td class=\"changed\">12.5</td>"));
#ifdef NETREL_HAS_INVEST
  CHECK(page_has(run_netrel("report classic/jansen-example.csv --from 1 --to 5 --budget 100 "
                            "--step-cost 40 --capacity-cost 5 --points 3 -o -")
                     .out,
                 "id=\"frontier\""));
#endif
}

TEST_CASE("a report shows the readers' warnings, as text") {
  const std::string html = run_netrel("report - --format dot --all-terminals -o -",
                                      R"(graph { "<u>a" -- b [p=0.9]; subgraph { b } [p=0.5] })")
                               .out;
  CHECK(page_has(html, "id=\"warnings\""));
  CHECK(!page_has(html, "<u>"));
  CHECK(!page_has(run_netrel(report_bridge + " -o -").out, "id=\"warnings\""));
}

TEST_CASE("a report never replaces its own input") {
  const scratch_folder files;
  const std::string links = "source,target,p\na,b,0.5\n";
  const std::string path = files.write("links.csv", links);
  check_refused("report " + path + " --all-terminals -o " + path, "would replace");
  CHECK(files.read("links.csv") == links);
  check_refused(report_bridge + " -o " + files.path("absent/r.html"), "no such folder");
  check_refused(report_bridge, "--output");
}

// Points at a link and clicks a row, and then puts what a reader would see in the title.
constexpr const char* reader_script = R"(<script>
document.getElementById('l0').dispatchEvent(new PointerEvent('pointermove', {bubbles: true}));
const seen = [tip.hidden ? 'hidden' : tip.innerText.replace(/\s+/g, ' ')];
const weakest = document.querySelector('#weakest tbody tr');
weakest.dispatchEvent(new PointerEvent('pointerenter'));
seen.push(map.querySelector('.lit').id, document.querySelectorAll('u').length + ' tags');
document.querySelector('[data-zoom]').click();
document.title = seen.join('|') + '|' + map.viewBox.baseVal.width;
</script>)";

// A test of its own in CTest, which shows it as skipped on these words.
TEST_CASE("in a browser, hovering gives an element's figures and names stay text" *
          doctest::test_suite("browser") * doctest::skip()) {
  if (std::system("command -v chromium > /dev/null") != 0) {
    const char* const ci = std::getenv("CI");
    REQUIRE_MESSAGE((ci == nullptr || std::string(ci) != "true"), "CI needs chromium on the PATH");
    MESSAGE("skipped for want of chromium");
    return;
  }
  const scratch_folder files;
  const std::string html =
      run_netrel("report - --all-terminals -o -", "source,target,p\n<u>a,b,0.9\nb,c,0.5\n").out;
  const std::string page = files.write("r.html", html + reader_script);
  const std::string browser =
      std::string("chromium --headless --disable-gpu --disable-quic --no-first-run "
                  "--disable-background-networking --disable-component-update --disable-sync ") +
      (geteuid() == 0 ? "--no-sandbox " : "") + "--user-data-dir='" + files.path("profile") +
      "' --dump-dom 'file://" + page + "' > '" + files.path("dom") + "' 2> /dev/null";
  REQUIRE(std::system(browser.c_str()) == 0);
  CHECK(page_has(files.read("dom"),
                 "<title>&lt;u&gt;a \u2013 b Failure probability 0.1 Share of failures 9.09% "
                 "Birnbaum importance 0.5|l1|0 tags|500</title>"));
}

} // namespace
} // namespace netrel::test
