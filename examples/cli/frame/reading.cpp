#include "reading.hpp"

#include <netrel/io/escape.hpp>

#include <algorithm>
#include <cstdio>

namespace netrel::cli {
namespace {

io::warning_list& told() {
  static io::warning_list warnings;
  return warnings;
}

} // namespace

void tell(const arguments& args, const io::warning_list& warnings) {
  if (args.has("--strict"))
    warnings.refuse();
  for (const io::warning& each : warnings) {
    if (std::find(told().begin(), told().end(), each) != told().end())
      continue; // a sweep reads its file again at each step
    told().add(each);
    std::fprintf(stderr, "warning: %s\n", io::escape_terminal(each.text()).c_str());
  }
}

void note_reading(const arguments& args, const io::network& net) {
  tell(args, net.warnings);
}

const io::warning_list& warnings_told() {
  return told();
}

void add_reading(output& answer) {
  json& listed = answer.data["warnings"] = json::array();
  for (const io::warning& each : told())
    listed.push_back(each.text());
}

} // namespace netrel::cli
