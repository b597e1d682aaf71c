// A report from plain data. `netrel report` fills in the same structure from the analyses.
#include <netrel/report.hpp>

#include <exception>
#include <iostream>
#include <string>

int main() try {
  namespace report = netrel::report;
  const report::content page{
      .title = "Two cables",
      .question = "Dover reaches Calais",
      .answer = {0.98L, 0.02L, 0.98L, 0.98L, 0.02L, 0.02L, true, "closed form"},
      .nodes = {{"Dover", {{1.31, 51.13}}, report::role::source},
                {"Calais", {{1.86, 50.95}}, report::role::sink}},
      .links = {{.source = 0, .target = 1, .failure_probability = 0.1},
                {.source = 0, .target = 1, .failure_probability = 0.2}},
      .geographic = true,
      .cuts = {{.links = {0, 1}, .probability = 0.02L}}};

  const std::string html = report::render_html(page);
  std::cout << html;
  return html.find("The chance that Dover reaches Calais is <b>98%") != std::string::npos ? 0 : 1;
} catch (const std::exception& cause) {
  std::cerr << cause.what() << '\n';
  return 1;
}
