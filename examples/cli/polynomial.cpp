#include "cli.hpp"

#include <netrel/analysis/polynomial.hpp>

#include <string>
#include <vector>

namespace netrel::cli {
namespace {

void run_polynomial(const arguments& args, output& out) {
  const io::network net = load_network(args);
  const node_question asked = load_question(args, net);
  const io::model<long double> model = io::make_model<long double>(net, {.link_p = "1"});
  const polynomial_result found = polynomial(net, asked, model, limits(args));
  out.field("Question", describe(asked, net));
  out.line();
  out.data["links"] = net.links().size();
  std::vector<std::vector<std::string>> rows{{"Links up", "Working states"}};
  for (std::size_t up = 0; up < found.counts.size(); ++up) {
    const std::string digits = found.counts[up].str();
    out.data["counts"].push_back(digits); // as text, since JSON readers round big numbers
    if (found.counts[up] != 0 || up + 1 == found.counts.size())
      rows.push_back({std::to_string(up), digits});
  }
  out.table(rows);
}

const registration polynomial_verb(verb{
    .name = "polynomial",
    .summary = "The exact number of working states with each number of links up",
    .flags = [] { return network_flags() + question_flags() + limit_flags(); },
    .run = run_polynomial,
    .details = "With each of m links at p, the reliability is the sum over k of\n"
               "counts[k] p^k (1 - p)^(m - k). The links' own probabilities are not used."});

} // namespace
} // namespace netrel::cli
