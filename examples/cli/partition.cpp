// The partition methods of `reliability`, and the verb `formula`, which shares their code.
#include "cli.hpp"

#include <netrel/io/escape.hpp>
#include <netrel/partition.hpp>

#include <bit>
#include <set>
#include <sstream>

namespace netrel::cli {
namespace {

using table_rows = std::vector<std::vector<std::string>>;

flag_list partition_flags() {
  return {{"--order", "NAME", "The next event to split: auto, fifo, most-probable or depth-first"},
          {"--path-search", "NAME", "two-way (default) or one-way"},
          {"--cut-choice", "NAME", "Of the cuts at source and sink: smaller (default) or first"},
          {"--min-events", "N", "Decide N events before a tolerance or --coverage may stop it"},
          {"--max-events", "N", "Stop after N events"},
          {"--coverage", "SHARE", "Stop once this share of the elementary events is decided"},
          {"--trace", "", "List the bounds after 1, 2, 4, 8, ... events"}};
}

partition_settings partition_settings_of(const arguments& args) {
  partition_settings settings{.min_events = args.count("--min-events").value_or(0),
                              .max_events = args.count("--max-events"),
                              .coverage = args.amount("--coverage")};
  const std::string order =
      args.choice("--order", {"auto", "fifo", "most-probable", "depth-first"});
  if (order == "fifo")
    settings.order = queue_order::fifo;
  else if (order == "most-probable")
    settings.order = queue_order::most_probable;
  else if (order == "depth-first")
    settings.order = queue_order::depth_first;
  if (args.choice("--path-search", {"two-way", "one-way"}) == "one-way")
    settings.paths = path_search::one_way;
  if (args.choice("--cut-choice", {"smaller", "first"}) == "first")
    settings.cuts = cut_choice::first;
  return settings;
}

void print_event_counts(output& out, std::uint64_t successes, std::uint64_t failures,
                        std::uint64_t undecided) {
  out.data["success_events"] = successes;
  out.data["failure_events"] = failures;
  out.data["undecided_events"] = undecided;
  out.field("Events", std::to_string(successes) + " success, " + std::to_string(failures) +
                          " failure, " + std::to_string(undecided) + " undecided");
}

void print_convergence(output& out, const std::vector<partition_step>& steps) {
  json& points = out.data["trace"] = json::array();
  table_rows rows{{"Events", "Unreliability at least", "at most"}};
  for (const partition_step& step : steps) {
    const std::uint64_t events = step.success_events + step.failure_events;
    points.push_back(json::object({{"events", events},
                                   {"unreliability_lower", step.unreliability_lower},
                                   {"unreliability_upper", step.unreliability_upper}}));
    rows.push_back({std::to_string(events), readable(step.unreliability_lower, 6, rounding::down),
                    readable(step.unreliability_upper, 6, rounding::up)});
  }
  out.line();
  out.table(rows);
}

template <Scalar T>
partition_result<T> call_partition(std::string_view name, const task<T>& job,
                                   const partition_settings& settings) {
  if (name == "ela")
    return ela(job.net, job.asked, job.model, job.limits, settings);
  if (name == "ela2")
    return ela2(job.net, job.asked, job.model, job.limits, settings);
  if (name == "ela-dual")
    return ela_dual(job.net, job.asked, job.model, job.limits, settings);
  if (name == "cutpath")
    return cutpath(job.net, job.asked, job.model, job.limits, settings);
  return dotson(job.net, job.asked, job.model, job.limits, settings);
}

std::string partition_method_of(const arguments& args) {
  return args.choice("--method", {"dotson", "ela", "ela2", "ela-dual", "cutpath"});
}

template <Scalar T>
partition_result<T> run_partition(const task<T>& job, partition_settings settings, output& extra) {
  std::vector<partition_step> steps;
  if (job.args.has("--trace"))
    settings.on_event = [&](const partition_step& step) {
      if (std::has_single_bit(step.success_events + step.failure_events))
        steps.push_back(step);
    };
  partition_result<T> found = call_partition(partition_method_of(job.args), job, settings);
  print_event_counts(extra, found.success_events, found.failure_events, found.undecided_events);
  extra.data["coverage"] = found.coverage;
  if (job.args.has("--trace"))
    print_convergence(extra, steps);
  return found;
}

method partition_method(std::string_view name, std::string_view summary) noexcept {
  return {name, summary, partition_flags,
          []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
            const auto found = run_partition(job, partition_settings_of(job.args), extra);
            return static_cast<const result<T>&>(found);
          }};
}

const registration ela_method(partition_method("ela", "Equivalent links: splits along paths"));
const registration ela2_method(partition_method("ela2", "Equivalent links: splits along cuts"));
const registration ela_dual_method(partition_method("ela-dual", "ela and ela2 in turns"));
const registration cutpath_method(partition_method("cutpath", "Splits along a path or a cut"));
const registration dotson_method(partition_method("dotson", "As ela, with nodes as elements"));
const registration quick_bound_method(method{
    .name = "quick-bound",
    .summary = "Loose bounds at once, from disjoint paths and cuts",
    .solve = []<Scalar T>(const task<T>& job, output& /*extra*/) -> result<T> {
      return quick_bound(job.net, job.asked, job.model, job.limits);
    }});

constexpr double formula_seconds = 30;
constexpr std::uint64_t formula_events = 100'000;

flag_list formula_flags() {
  return network_flags() + probability_flags() + question_flags() + limit_flags(formula_seconds) +
         under("Formula",
               flag_list{{"--method", "NAME", "dotson (default), ela, ela2, ela-dual or cutpath"},
                         {"--of", "NAME", "both (default), reliability, unreliability or none"},
                         {"--latex", "", "Write LaTeX (amsmath) instead of text"},
                         {"--save", "FILE", "Save the events"},
                         {"--load", "FILE", "Use saved events, with the probabilities given now"}} +
                   partition_flags());
}

/// Which link or node each number in the formulas stands for.
void print_symbols(output& out, const io::network& net, const event_partition& events, bool latex,
                   bool shown) {
  std::set<std::pair<bool, std::size_t>> symbols; // links, then nodes
  for (const event_element& element : events.elements()) {
    if (element.link)
      symbols.emplace(false, *element.link);
    if (element.node)
      symbols.emplace(true, *element.node);
  }
  json& list = out.data["symbols"] = json::array();
  table_rows rows{{"Works", "Fails", "Element"}};
  std::ostringstream tabular;
  for (const auto& [is_node, index] : symbols) {
    const std::string n =
        latex ? "_{" + std::to_string(index + 1) + "}" : std::to_string(index + 1);
    const std::string works = (is_node ? 'P' : 'p') + n;
    const std::string fails = (is_node ? 'Q' : 'q') + n;
    const std::string name =
        is_node ? "node " + net.label(index) : "link " + net.label(net.links()[index]);
    list.push_back(json::object({{"works", works}, {"fails", fails}}))
        .merge(is_node ? identify(net, index) : identify(net, net.links()[index]));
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

void print_formula(output& out, const event_partition& events, outcome kind, bool latex) {
  std::ostringstream sum;
  write_formula(sum, events, kind, latex ? formula_notation::latex : formula_notation::text);
  const bool success = kind == outcome::success;
  out.data[success ? "reliability_formula" : "unreliability_formula"] = sum.str();
  const std::string name = success ? "R" : "U";
  if (latex)
    out.verbatim("\\begin{align*}\n" + name + (events.complete() ? " &= " : " &\\ge ") + sum.str() +
                 "\n\\end{align*}\n");
  else
    out.verbatim('\n' + name + (events.complete() ? " = " : " >= ") + sum.str() + '\n');
}

/// Makes or loads the events, and says in `summary` what they come to if there are probabilities.
template <Scalar T>
event_partition obtain_events(const arguments& args, const io::network& net,
                              const node_question& asked, output& summary) {
  const bool numeric = has_probabilities(args, net);
  io::model_settings source = model_settings_of(args);
  if (!numeric)
    source.link_p = "0.5";
  const io::model<T> model = io::make_model<T>(net, source);

  if (const auto file = args.text("--load")) {
    event_partition events = load_events(*file, net, asked, model);
    if (const result<T> value = events.evaluate(net, model); numeric)
      print_result(summary, value);
    print_event_counts(summary, events.count(outcome::success), events.count(outcome::failure),
                       events.count(outcome::undecided));
    return events;
  }
  const options goals = limits(args, formula_seconds);
  const bool aims_at_gap = goals.tolerance > 0 || goals.relative_tolerance > 0;
  if (aims_at_gap && !numeric)
    throw input_error("a tolerance needs the links' probabilities");
  partition_settings settings = partition_settings_of(args);
  if (settings.order == queue_order::automatic && !aims_at_gap && !settings.max_events)
    settings.order = queue_order::fifo; // the short terms first
  settings.max_events = settings.max_events.value_or(formula_events);
  settings.keep_events = true;
  output counts;
  partition_result<T> found =
      run_partition(task<T>{args, net, asked, model, goals}, settings, counts);
  if (numeric)
    print_result<T>(summary, found);
  summary.append(counts);
  return std::move(found.events).value();
}

void run_formula(const arguments& args, output& out) {
  const std::string wanted = args.choice("--of", {"both", "reliability", "unreliability", "none"});
  const bool latex = args.has("--latex");
  for (const flag& each : partition_flags() + limit_flags() + flag_list{{"--method", "", ""}})
    if (args.has("--load") && args.has(each.key()))
      throw input_error(each.key() + " does not apply to events that --load reads");
  if (args.text("--save") == "-")
    throw input_error("--save needs a file: standard output carries the answer");
  const io::network net = load_network(args);
  const node_question asked = load_question(args, net);
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    output summary;
    summary.field("Question", describe(asked, net));
    const event_partition events = obtain_events<T>(args, net, asked, summary);
    if (const auto file = args.text("--save"))
      save_events(*file, events);
    if (latex) // nothing but LaTeX, so that a document can include it
      out.data.merge(summary.data);
    else
      out.append(summary);
    out.data["complete"] = events.complete();
    if (wanted == "both" || wanted == "reliability")
      print_formula(out, events, outcome::success, latex);
    if (wanted == "both" || wanted == "unreliability")
      print_formula(out, events, outcome::failure, latex);
    print_symbols(out, net, events, latex, wanted != "none");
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
