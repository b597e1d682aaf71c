#include "allowance.hpp"
#include "capacities.hpp"
#include "cli.hpp"
#include "flow_figures.hpp"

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

template <Scalar T>
void print_sampled_flow(const flow_task<T>& job, output& out) {
  flow_sampling_settings settings{.demand = job.args.amount("--demand")};
  settings.samples = job.args.count("--samples").value_or(settings.samples);
  settings.seed = job.args.count("--seed").value_or(settings.seed);
  settings.confidence = job.args.number("--confidence").value_or(settings.confidence);
  const flow_estimate found =
      sample_flow(job.net, job.asked, job.model, job.capacity, job.allowed.rest(), settings);
  print_flow(out, found, settings.demand.has_value());
}

template <Scalar T>
void print_flow_distribution(const flow_task<T>& job, flow_method chosen, output& out,
                             output& tables) {
  const flow_settings settings{job.args.amount("--demand"), chosen, job.args.count("--max-events")};
  const flow_result<T> found =
      flow_distribution(job.net, job.asked, job.model, job.capacity, job.allowed.rest(), settings);
  print_flow(out, found, settings.demand.has_value());
  if (job.args.has("--json") || job.args.has("--distribution"))
    print_flow_levels(found, job.args.has("--json"), out, tables);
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
  } catch (const unsupported_question& cause) { // shared risks; the other figures take them
    if (job.args.has("--routes"))
      throw;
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
  else if (method == "auto")
    refuse_flow_flags(args, method, {"--samples"});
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
                        {"--samples", "N", "Sampling draws N states; by default 1e5"}}) +
         limit_flags(flow_seconds) + estimate_flags();
}

const registration flow_verb(verb{
    .name = "flow",
    .summary = "How much can flow: the maximum, its distribution, and bounds on its mean",
    .flags = flow_flags,
    .run = run_flow,
    .details =
        "Where exact is out of reach, it gives certified bounds and an estimate within them.\n"
        "--relative-tolerance is a share of the expected flow. So is --precision, by default\n"
        "0.005; with --demand it is also one of the smaller chance, by default 0.02.\n"
        "\n"
        "Examples:\n"
        "  netrel flow links.csv --from Paris --to Rome --demand 40\n"
        "  netrel flow backbone.gml --from 1 --to 9 --link-p 0.99 --link-capacity 10"});

} // namespace
} // namespace netrel::cli
