#include "allowance.hpp"
#include "capacities.hpp"
#include "cli.hpp"

#include <netrel/flow.hpp>
#ifdef NETREL_HAS_INVEST
#include <netrel/invest/lower_bound.hpp>
#endif

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

namespace netrel::cli {
namespace {

constexpr double flow_seconds = 10;

template <Scalar T>
struct flow_task {
  const arguments& args;
  const io::network& net;
  const node_question& asked;
  const io::model<T>& model;
  const element_amounts& capacity;
  allowance& allowed;
};

template <Scalar T>
json path_json(const io::network& net, const route<io::network, probability<T>>& path) {
  json told = json::object({{"nodes", json::array()}, {"links", json::array()}});
  for (const std::size_t node : path.nodes)
    told["nodes"].push_back(net.id(node));
  for (const io::link& link : path.links)
    told["links"].push_back(link.index);
  told["reliability"] = number(path.value.p);
  return told;
}

/// A long list is held as text, which takes a tenth of the memory.
std::string text_of(const json& value) {
  std::string text;
  value.write(text);
  return text;
}

/// What a row of output takes, with the copies that are made of it until it is printed.
std::size_t row_bytes(const std::string& text) {
  constexpr std::size_t copies = 3;
  return copies * (sizeof(json) + text.size());
}

std::string path_text(const io::network& net, const std::vector<std::size_t>& nodes) {
  std::string text;
  for (const std::size_t node : nodes)
    text += (text.empty() ? "" : " > ") + net.label(node);
  return text;
}

/// Adds `key`, `key_lower` and `key_upper`.
template <Scalar T>
void print_figure(output& out, const std::string& key, std::string_view name,
                  const ranged_value<T>& figure) {
  const bool exact = figure.lower == figure.upper;
  out.data[key] = number(figure.value);
  out.data[key + "_lower"] = number(figure.lower, exact ? rounding::nearest : rounding::down);
  out.data[key + "_upper"] = number(figure.upper, exact ? rounding::nearest : rounding::up);
  out.field(name, exact ? readable(figure.value, 9)
                        : "between " + readable(figure.lower, 9, rounding::down) + " and " +
                              readable(figure.upper, 9, rounding::up));
}

void print_figure(output& out, const std::string& key, std::string_view name,
                  const estimate& figure) {
  out.data[key] = figure.value;
  out.data[key + "_lower"] = figure.lower;
  out.data[key + "_upper"] = figure.upper;
  out.data[key + "_standard_error"] = figure.standard_error;
  out.field(name, "about " + readable(figure.value) + " (" + readable(figure.lower) + " to " +
                      readable(figure.upper) + ")");
}

/// For a `flow_result` or a `flow_estimate`.
void print_flow_figures(output& out, const std::movable auto& found, bool has_demand) {
  out.data["max_flow"] = found.max_flow;
  out.data["demand"] = found.demand;
  out.data["stopped"] = to_string(found.stopped);
  out.field("Maximum flow", readable(found.max_flow, 12));
  print_figure(out, "expected_flow", "Expected flow", found.expected_flow);
  out.field("Demand", readable(found.demand, 12) + (has_demand ? "" : " (the maximum flow)"));
  print_figure(out, "demand_reliability", "Chance of meeting it", found.demand_reliability);
  print_figure(out, "demand_unreliability", "Chance of falling short", found.demand_unreliability);
  print_figure(out, "performance_index", "Performance index", found.performance_index);
}

template <Scalar T>
void print_sampled_flow(const flow_task<T>& job, output& out) {
  flow_sampling_settings settings{.demand = job.args.amount("--demand")};
  settings.samples = job.args.count("--samples").value_or(settings.samples);
  settings.seed = job.args.count("--seed").value_or(settings.seed);
  settings.confidence = job.args.number("--confidence").value_or(settings.confidence);
  const flow_estimate found =
      sample_flow(job.net, job.asked, job.model, job.capacity, job.allowed.rest(), settings);
  out.data.merge(json::object({{"method", "sampling"},
                               {"exact", false},
                               {"samples", found.expected_flow.samples},
                               {"confidence", settings.confidence}}));
  print_flow_figures(out, found, settings.demand.has_value());
  out.field("Method", std::to_string(found.expected_flow.samples) + " samples, with " +
                          readable(100 * settings.confidence) + "% confidence intervals");
}

/// A run that a limit ended may have met millions of levels, and has no time left to print them.
template <Scalar T>
void print_levels(const flow_result<T>& found, bool as_json, output& out, output& tables) {
  constexpr std::size_t most_in_haste = 10'000;
  const bool in_haste = found.stopped == stop_reason::time_limit ||
                        found.stopped == stop_reason::memory_limit ||
                        found.stopped == stop_reason::requested;
  const std::size_t stride = in_haste ? 1 + found.levels.size() / most_in_haste : 1;
  const rounding down = found.exact ? rounding::nearest : rounding::down;
  const rounding up = found.exact ? rounding::nearest : rounding::up;
  auto levels = std::make_shared<std::vector<flow_level<T>>>();
  for (std::size_t i = 0; i < found.levels.size(); i += stride)
    levels->push_back(found.levels[i]);
  out.data["distribution"] = json::streamed(levels->size(), [=](std::size_t i) {
    const flow_level<T>& level = (*levels)[i];
    return json::object({{"flow", level.flow},
                         {"probability", number(level.probability, down)},
                         {"at_least_lower", number(level.at_least.lower, down)},
                         {"at_least_upper", number(level.at_least.upper, up)}});
  });
  out.data["distribution_stride"] = stride;
  if (as_json)
    return;
  std::vector<std::vector<std::string>> rows{{"Flow", "Probability", "This or more"}};
  if (!found.exact)
    rows.front() = {"Flow", "Probability, at least", "This or more, at least", "at most"};
  for (const flow_level<T>& level : *levels) {
    rows.push_back({readable(level.flow, 12), readable(level.probability, 6, down),
                    readable(level.at_least.lower, 6, down)});
    if (!found.exact)
      rows.back().push_back(readable(level.at_least.upper, 6, up));
  }
  tables.line();
  if (stride > 1)
    tables.line("One in " + std::to_string(stride) + " of the levels that were met:");
  tables.table(rows);
}

template <Scalar T>
void print_flow_distribution(const flow_task<T>& job, flow_method chosen, output& out,
                             output& tables) {
  const flow_settings settings{job.args.amount("--demand"), chosen, job.args.count("--max-events")};
  const flow_result<T> found =
      flow_distribution(job.net, job.asked, job.model, job.capacity, job.allowed.rest(), settings);
  out.data.merge(
      json::object({{"method", found.method}, {"exact", found.exact}, {"events", found.events}}));
  print_flow_figures(out, found, settings.demand.has_value());
  if constexpr (ExactScalar<T>)
    if (found.exact)
      out.data["expected_flow_fraction"] = found.expected_flow.value.str();
  out.field("Method",
            std::string(found.method) +
                (found.exact ? ", exact" : ", stopped: " + std::string(to_string(found.stopped))));
  if (job.args.has("--json") || job.args.has("--distribution"))
    print_levels(found, job.args.has("--json"), out, tables);
}

template <Scalar T>
void print_lower_bound([[maybe_unused]] const flow_task<T>& job, output& out,
                       [[maybe_unused]] output& tables) {
  std::string missing(solvers_missing);
#ifdef NETREL_HAS_INVEST
  try {
    const auto found =
        flow_lower_bound(job.net, job.asked, job.model, job.capacity, job.allowed.rest(0.4));
    out.data["lower_bound"] = found.lower_bound;
    out.data["lower_bound_status"] = to_string(found.status);
    out.field("Lower bound (no rerouting)",
              readable(found.lower_bound, 9) +
                  (found.status == solver_status::timed_out ? " (timed out)" : ""));
    json routes = json::array();
    std::vector<std::vector<std::string>> rows{{"Flow", "Reliability", "Route"}};
    for (const auto& used : found.routes) {
      routes.push_back(path_json(job.net, used.path))["flow"] = used.flow;
      rows.push_back(
          {readable(used.flow), readable(used.path.value.p), path_text(job.net, used.path.nodes)});
    }
    if (job.args.has("--routes")) {
      out.data["routes"] = routes;
      tables.line();
      tables.table(rows);
    }
    return;
  } catch (const solver_error& cause) {
    missing = cause.what();
  }
#endif
  out.data["lower_bound"] = json();
  out.data["lower_bound_status"] = missing;
  out.field("Lower bound (no rerouting)", "missing: " + missing);
}

template <Scalar T>
void print_paths(const flow_task<T>& job, output& out, output& tables) {
  path_settings settings;
  settings.max_paths = job.args.count("--max-paths").value_or(settings.max_paths);
  const auto paths = count_paths(job.net, job.asked, job.model, job.allowed.rest(0.1), settings);
  out.data["paths"] = paths;
  out.field("Paths", paths ? std::to_string(*paths) : "too many to count");
  if (!job.args.has("--list-paths"))
    return;
  json listed = json::array();
  std::vector<std::vector<std::string>> rows{{"Reliability", "Path"}};
  const bool as_json = job.args.has("--json");
  for (const auto& path : list_paths(job.net, job.asked, job.model, job.allowed.rest(), settings)) {
    std::string text = as_json ? text_of(path_json(job.net, path)) : path_text(job.net, path.nodes);
    job.allowed.hold("printing the paths", row_bytes(text) + path.links.size() * sizeof(io::link));
    if (as_json)
      listed.push_back(json::literal(std::move(text)));
    else
      rows.push_back({readable(path.value.p), std::move(text)});
  }
  out.data["path_list"] = std::move(listed);
  tables.line();
  tables.table(rows);
}

void refuse_flow_flags(const arguments& args, const std::string& method,
                       std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names)
    if (args.has(name))
      throw input_error(std::string(name) + " does not apply to --method " + method);
}

void run_flow(const arguments& args, output& out) {
  const std::string method = args.choice("--method", {"auto", "sweep", "partition", "sampling"});
  if (method == "sampling")
    refuse_flow_flags(args, method, {"--max-events", "--distribution"});
  else
    refuse_flow_flags(args, method, {"--samples", "--seed", "--confidence"});
  flow_method chosen = flow_method::automatic;
  if (method != "auto")
    chosen = method == "sweep" ? flow_method::sweep : flow_method::partition;
  const io::network net = load_network(args);
  const node_question asked = load_question(args, net);
  require_capacities(args, net);
  const element_amounts capacity = load_capacities(args, net);

  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    const io::model<T> model = load_model<T>(args, net);
    allowance allowed(limits(args, flow_seconds));
    const flow_task<T> job{args, net, asked, model, capacity, allowed};
    // The quick figures come first, so that the distribution can have all the time they leave.
    output bounds;
    output tables;
    print_lower_bound(job, bounds, tables);
    const double upper = flow_upper_bound(net, asked, model, capacity);
    bounds.data["upper_bound"] = upper;
    bounds.field("Upper bound (mean capacities)", readable(upper, 9));
    print_paths(job, bounds, tables);

    out.field("Question", describe(asked, net));
    if (method == "sampling")
      print_sampled_flow(job, out);
    else
      print_flow_distribution(job, chosen, out, tables);
    out.append(bounds);
    out.append(tables);
  });
}

flag_list flow_flags() {
  return network_flags() + probability_flags() + capacity_flags() + question_flags() +
         under("Flow", {{"--demand", "D", "The flow that is needed; by default the maximum flow"},
                        {"--distribution", "", "Print each value of the flow with its probability"},
                        {"--routes", "", "Print the routes that give the lower bound"},
                        {"--list-paths", "", "Print every path with its reliability"},
                        {"--max-paths", "N", "Count and list at most N paths; by default 1e6"},
                        {"--method", "NAME", "auto (default), sweep, partition or sampling"},
                        {"--max-events", "N", "The partition stops after N events"},
                        {"--samples", "N", "Sampling draws N states; by default 1e5"},
                        {"--seed", "N", "The seed of the samples; by default 1"},
                        {"--confidence", "LEVEL", "That of the intervals; by default 0.95"}}) +
         limit_flags(flow_seconds);
}

const registration flow_verb(verb{
    .name = "flow",
    .summary = "How much can flow: the maximum, its distribution, and bounds on its mean",
    .flags = flow_flags,
    .run = run_flow,
    .details =
        "Here --relative-tolerance and --precision are shares of the expected flow.\n\nExamples:\n"
        "  netrel flow links.csv --from Paris --to Rome --demand 40\n"
        "  netrel flow backbone.gml --from 1 --to 9 --link-p 0.99 --link-capacity 10"});

} // namespace
} // namespace netrel::cli
