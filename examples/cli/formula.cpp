// The verb `formula`. It needs the unit `partition`.
#include "limit_shares.hpp"
#include "partition.hpp"

#include <netrel/io/escape.hpp>
#include <netrel/partition/event_file.hpp>
#include <netrel/partition/formula.hpp>

#include <cstddef>
#include <cstdint>
#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace netrel::cli {
namespace {

constexpr std::uint64_t formula_events = 100'000;

/// Those that say how events are made, and so do not go with `--load`.
flag_list event_flags() {
  return flag_list{
             {"--method", "NAME", "dotson (default), dotson-cuts, ela, ela2, ela-dual or cutpath"},
             {"--drop-certain", "", "Take links and nodes at probability 0 or 1 as fixed"}} +
         partition_flags();
}

flag_list formula_flags() {
  return network_flags() + probability_flags() + question_flags() + limit_flags() +
         under("Formula",
               flag_list{{"--of", "NAME", "both (default), reliability, unreliability or none"},
                         {"--latex", "", "Write LaTeX (amsmath) instead of text"},
                         {"--save", "FILE", "Save the events"},
                         {"--load", "FILE", "Use saved events, with the probabilities given now"}} +
                   event_flags());
}

/// Those that are fixed in this state, or free: links, then nodes, which are marked `true`.
std::set<std::pair<bool, std::size_t>> elements_in(const event_partition& events,
                                                   element_state state) {
  std::set<std::pair<bool, std::size_t>> found;
  const std::vector<event_element> elements = events.elements();
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (events.fixed()[i] != state)
      continue;
    const auto& [link, node] = elements[i];
    if (link)
      found.emplace(false, *link);
    if (node && (!link || state == element_state::free))
      found.emplace(true, *node);
  }
  return found;
}

json identify_element(const io::network& net, bool is_node, std::size_t index) {
  return is_node ? identify(net, index) : identify(net, net.links()[index]);
}

bool has_fixed_element(const event_partition& events) {
  return events.fixed() != dynamic_event(events.fixed().size());
}

void print_fixed(output& out, const io::network& net, const event_partition& events) {
  json& list = out.data["fixed"] = json::array();
  std::string counts;
  for (const element_state state : {element_state::up, element_state::down}) {
    const bool up = state == element_state::up;
    const auto elements = elements_in(events, state);
    for (const auto& [is_node, index] : elements)
      list.push_back(json::object({{"up", up}})).merge(identify_element(net, is_node, index));
    counts += std::to_string(elements.size()) + (up ? " up, " : " down");
  }
  if (has_fixed_element(events))
    out.field("Fixed", counts);
}

/// Which link or node each number in the formulas stands for.
void print_symbols(output& out, const io::network& net, const event_partition& events, bool latex,
                   bool shown) {
  json& list = out.data["symbols"] = json::array();
  std::vector<std::vector<std::string>> rows{{"Works", "Fails", "Element"}};
  std::ostringstream tabular;
  for (const auto& [is_node, index] : elements_in(events, element_state::free)) {
    const std::string n =
        latex ? "_{" + std::to_string(index + 1) + "}" : std::to_string(index + 1);
    const std::string works = (is_node ? 'P' : 'p') + n;
    const std::string fails = (is_node ? 'Q' : 'q') + n;
    const std::string name =
        is_node ? "node " + net.label(index) : "link " + net.label(net.links()[index]);
    list.push_back(json::object({{"works", works}, {"fails", fails}}))
        .merge(identify_element(net, is_node, index));
    rows.push_back({works, fails, name});
    tabular << "  $" << works << "$ & $" << fails << "$ & " << io::escape_latex(name) << " \\\\\n";
  }
  if (shown && latex) {
    out.verbatim("\\begin{tabular}{lll}\n  Works & Fails & Element \\\\\n" + tabular.str() +
                 "\\end{tabular}\n");
  } else if (shown) {
    out.line();
    out.table(rows);
  }
}

struct formula_form {
  bool latex;
  bool json;
};

void print_formula(output& out, const event_partition& events, outcome kind, formula_form form,
                   const netrel::options& options) {
  formula_text sum = to_formula(
      events, kind, form.latex ? formula_notation::latex : formula_notation::text, options);
  const bool success = kind == outcome::success;
  const bool cut_short = sum.stopped != stop_reason::finished;
  if (cut_short)
    out.data["complete"] = false;
  if (form.json) {
    const std::string key = success ? "reliability_" : "unreliability_";
    out.data[key + "formula"] = sum.text;
    out.data[key + "terms"] = sum.terms;
    return;
  }
  const bool equal = events.complete() && !cut_short;
  const std::string name = success ? "R" : "U";
  if (form.latex)
    out.verbatim("\\begin{align*}\n" + name + (equal ? " &= " : " &\\ge "));
  else
    out.verbatim('\n' + name + (equal ? " = " : " >= "));
  out.verbatim(std::move(sum.text));
  out.verbatim(form.latex ? "\n\\end{align*}\n" : "\n");
  if (cut_short)
    out.line((form.latex ? "% " : "") + std::to_string(sum.terms) + " of " +
             std::to_string(events.count(kind)) + " terms (" + std::string(to_string(sum.stopped)) +
             ")");
}

/// Makes or loads the events, and says in `summary` what they come to if there are probabilities.
template <Scalar T>
event_partition obtain_events(const task<T>& job, bool numeric, output& summary) {
  if (const auto file = job.args.text("--load")) {
    event_partition events = load_events(*file, job.net, job.asked, job.model, job.limits);
    if (numeric)
      print_result(summary, events.evaluate(job.net, job.model, limits(job.args)));
    else if (!has_fixed_element(events)) // only for its refusal of nodes that the formulas lack
      static_cast<void>(events.evaluate(job.net, job.model, share_of(job.limits, 0)));
    print_event_counts(summary, events.count(outcome::success), events.count(outcome::failure),
                       events.count(outcome::undecided));
    return events;
  }
  const bool aims_at_gap =
      job.limits.tolerance > 0 || job.limits.relative_tolerance > 0 || job.limits.precision > 0;
  if (aims_at_gap && !numeric)
    throw input_error("a tolerance needs the links' probabilities");
  partition_settings settings = partition_settings_of(job.args);
  if (settings.order == queue_order::automatic && !aims_at_gap && !settings.max_events)
    settings.order = queue_order::fifo; // the short terms first
  settings.max_events = settings.max_events.value_or(formula_events);
  settings.keep_events = true;
  settings.drop_certain = job.args.has("--drop-certain");
  output counts;
  partition_result<T> found = run_partition(job, settings, counts);
  if (numeric)
    print_result<T>(summary, found);
  summary.append(counts);
  return std::move(found.events).value();
}

void refuse_contradictions(const arguments& args) {
  const flag_list goals{
      {"--tolerance", "", ""}, {"--relative-tolerance", "", ""}, {"--precision", "", ""}};
  for (const flag& each : event_flags() + goals)
    if (args.has("--load") && args.has(each.key()))
      throw input_error(each.key() + " does not apply to events that --load reads");
  if (args.text("--save") == "-")
    throw input_error("--save needs a file: standard output carries the answer");
}

void run_formula(const arguments& args, output& out) {
  const std::string wanted = args.choice("--of", {"both", "reliability", "unreliability", "none"});
  const formula_form form{.latex = args.has("--latex"), .json = args.has("--json")};
  refuse_contradictions(args);
  const io::network net = load_network(args);
  const node_question asked = load_question(args, net);
  const bool numeric = has_probabilities(args, net);
  io::model_settings source = model_settings_of(args);
  if (!numeric)
    source.link_p = "0.5";
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    const io::model<T> model = io::make_model<T>(net, source);
    output summary;
    summary.field("Question", describe(asked, net));
    const event_partition events =
        obtain_events(task<T>{args, net, asked, model, limits(args)}, numeric, summary);
    if (const auto file = args.text("--save"))
      save_events(*file, events);
    print_fixed(summary, net, events);
    if (form.latex) // nothing but LaTeX, so that a document can include it
      out.data.merge(summary.data);
    else
      out.append(summary);
    out.data["complete"] = events.complete();
    // A third of the time for each formula leaves some for printing.
    if (wanted == "both" || wanted == "reliability")
      print_formula(out, events, outcome::success, form, share_for_output(limits(args), 1.0 / 3));
    if (wanted == "both" || wanted == "unreliability")
      print_formula(out, events, outcome::failure, form, share_for_output(limits(args), 1.0 / 2));
    print_symbols(out, net, events, form.latex, wanted != "none");
  });
}

const registration formula_verb(verb{
    .name = "formula",
    .summary = "Reliability and unreliability as sums of products; save and re-evaluate them",
    .flags = formula_flags,
    .run = run_formula,
    .details =
        "It stops after 100000 events unless --max-events says otherwise; the sums are then\n"
        "lower bounds. Nodes appear in them if they can fail.\n\n"
        "Examples:\n"
        "  netrel formula bridge.csv --from s --to t --latex\n"
        "  netrel formula links.csv --from 1 --to 9 --of none --save links.events\n"
        "  netrel formula links.csv --from 1 --to 9 --of none --load links.events "
        "--link-p 0.99"});

} // namespace
} // namespace netrel::cli
