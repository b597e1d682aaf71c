#include "frame/reading.hpp"
#include "investment.hpp"
#include "measures.hpp"
#include "planning_panels.hpp"
#include "supply_flags.hpp"

#include <netrel/io/file.hpp>
#include <netrel/report.hpp>

#include <algorithm>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace netrel::cli::report_parts {

constexpr double default_seconds = 20;

flag_list flags() {
  return network_flags() +
         under("Report", {{"-o,--output", "FILE", "Where to write the page; - is standard output"},
                          {"--title", "TEXT", "By default the name of the network's file"}}) +
         without_scalar(probability_flags()) + question_flags() +
         under("Supply", {{"--supply", "",
                           "Report on who loses service; the default if the file has sources and "
                           "no question is asked"}}) +
         supply_question_flags() + damage_flags() + investment_flags() + scenario_flags() +
         candidate_flags() + limit_flags(default_seconds) + estimate_flags();
}

/// So that a slip in its name is told before the work, and costs no input file.
void check_destination(const arguments& args, const std::string& path) {
  namespace fs = std::filesystem;
  if (path == "-" && args.has("--json"))
    throw input_error("the page and --json cannot share standard output");
  std::error_code ignored;
  if (const fs::path folder = fs::path(path).parent_path();
      !folder.empty() && !fs::is_directory(folder, ignored))
    throw file_error(path, 0, "cannot write the file: there is no such folder");
  for (const char* input :
       {"FILE", "--nodes", "--groups", "--degrade", "--scenarios", "--candidates"})
    if (args.has(input) && fs::equivalent(args.required(input), path, ignored))
      throw file_error(path, 0, "the page would replace a file that it is made from");
}

report::panel damage_of(const arguments& args, const io::network& net, const node_question& asked) {
  std::vector<file_measures> stages;
  std::vector<std::string> events;
  for (damage_stage& stage : load_stages(args, net)) {
    if (!stages.empty())
      events.push_back(stage.event);
    stages.push_back(std::move(stage.net));
  }
  return report::damage_panel(std::move(stages), std::move(events), net,
                              {.asked = asked, .probabilities = has_probabilities(args, net)});
}

/// With candidates, `--budget` is theirs.
bool asks_for_frontier(const arguments& args) {
  return std::ranges::any_of(investment_flags(), [&](const flag& each) {
    return args.has(each.key()) && !(each.key() == "--budget" && has_candidates(args));
  });
}

report::settings settings_of(const arguments& args, const io::network& net,
                             const node_question& asked) {
  report::settings settings{.title = args.text("--title").value_or("")};
  if (args.has("--degrade"))
    settings.panels.push_back(damage_of(args, net, asked));
  if (asks_for_frontier(args))
    settings.panels.push_back(
        frontier_panel_of(net, asked, load_investment(args, net, "frontier")));
  for (const io::warning& each : warnings_told())
    settings.warnings.push_back(each.text());
  return settings;
}

bool is_about_supply(const arguments& args, const io::network& net) {
  const auto has_any = [&](const flag_list& list) {
    return std::ranges::any_of(list, [&](const flag& each) { return args.has(each.key()); });
  };
  const bool needs_question = args.has("--degrade") || asks_for_frontier(args);
  if (!args.has("--supply") && !has_any(supply_question_flags()))
    return !needs_question && !has_any(question_flags()) && !has_question(args, net) &&
           net.node_data.find(io::headings::supply) != nullptr;
  if (needs_question || has_any(question_flags()))
    throw input_error(
        "give either a question, with its damage and budget, or --supply, and not both");
  return true;
}

report::content question_page(const arguments& args, const io::network& net) {
  const node_question asked = load_question(args, net);
  const io::model<long double> model = load_model<long double>(args, net);
  report::settings settings = settings_of(args, net, asked);
  add_planning_panels(settings, args, net, asked);
  return report::gather(net, asked, model, limits(args, default_seconds), settings);
}

report::content supply_page(const arguments& args, const io::network& net) {
  const auto asked = load_supply_question<long double>(args, net);
  const io::model<long double> model = load_model<long double>(args, net);
  report::settings settings = settings_of(args, net, {});
  add_planning_panels(settings, args, net, asked);
  return report::gather_supply(net, asked, model, limits(args, default_seconds), settings);
}

void run(const arguments& args, output& out) {
  const std::string path = args.required("--output");
  check_destination(args, path);
  const io::network net = load_network(args);
  const report::content page =
      is_about_supply(args, net) ? supply_page(args, net) : question_page(args, net);

  const std::string html = report::render_html(page);
  if (path == "-")
    return out.verbatim(html);
  io::write_file(path, html);
  out.field("Question", page.question);
  if (page.supply) {
    out.field("Unserved demand", io::format_range(page.supply->unserved_demand) + " on average");
    out.data["exact"] = page.supply->exact;
    out.data["unserved_demand"] = number(page.supply->unserved_demand.value);
  } else {
    print_result(out, page.answer);
  }
  out.field("Report", path);
  out.data["output"] = path;
  out.data["notes"] = page.notes;
  for (const std::string& note : page.notes)
    out.line(note);
}

const registration report_verb(verb{
    .name = "report",
    .summary = "One HTML page: the answer, a map of what matters, cuts and charts",
    .flags = flags,
    .run = run,
    .details =
        "The parts of the page share the time limit. --degrade adds the measures before and\n"
        "after damage, and --budget with its costs adds the efficient frontier.\n\nExample:\n"
        "  netrel report backbone.gml --from Paris --to Rome --link-p 0.999 -o report.html"});

} // namespace netrel::cli::report_parts
