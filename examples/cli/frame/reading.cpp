#include "reading.hpp"
#include "inputs.hpp"

#include <netrel/io/escape.hpp>
#include <netrel/io/understanding.hpp>

#include <algorithm>
#include <cstdio>

namespace netrel::cli {
namespace {

struct reading_record {
  bool uses_probabilities = false;
  std::string summary{};
  io::warning_list warnings{};
};

reading_record& this_run() {
  static reading_record record;
  return record;
}

} // namespace

void begin_reading(const flag_list& flags) {
  this_run().uses_probabilities = std::any_of(
      flags.begin(), flags.end(), [](const flag& each) { return each.name == "--p-column"; });
}

void tell(const arguments& args, const io::warning_list& warnings) {
  if (args.has("--strict"))
    warnings.refuse();
  io::warning_list& told = this_run().warnings;
  for (const io::warning& each : warnings) {
    if (std::find(told.begin(), told.end(), each) != told.end())
      continue; // a sweep reads its file again at each step
    told.add(each);
    std::fprintf(stderr, "warning: %s\n", io::escape_terminal(each.text()).c_str());
  }
}

void note_reading(const arguments& args, const io::network& net) {
  tell(args, net.warnings);
  if (!this_run().uses_probabilities) {
    this_run().summary = io::describe(net);
    return;
  }
  const io::model_settings settings = model_settings_of(args);
  tell(args, io::probability_warnings(net, settings));
  this_run().summary = io::describe(net, settings);
}

const io::warning_list& warnings_told() {
  return this_run().warnings;
}

void add_reading(output& answer) {
  json& listed = answer.data["warnings"] = json::array();
  for (const io::warning& each : this_run().warnings)
    listed.push_back(each.text());
  if (!this_run().summary.empty() && !answer.is_document()) {
    answer.line();
    answer.line("Read " + this_run().summary + '.');
  }
}

} // namespace netrel::cli
