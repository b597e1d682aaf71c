#include "investment.hpp"
#include "measures.hpp"
#include "report_frontier.hpp"

#include <netrel/analysis/importance.hpp>
#include <netrel/analysis/likeliest_cuts.hpp>
#include <netrel/analysis/reliability.hpp>
#include <netrel/analysis/sweeps.hpp>
#include <netrel/io/file.hpp>
#include <netrel/report.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>

namespace netrel::cli::report_parts {

constexpr double default_seconds = 20;

/// Fills in a report part by part. Each part has a share of the time limit, and one that cannot
/// be had leaves a note in its place.
class gatherer {
public:
  gatherer(const arguments& args, const io::network& net)
      : net_(&net), asked_(load_question(args, net)), model_(load_model<long double>(args, net)),
        limits_(limits(args, default_seconds)) {
    page.title = std::filesystem::path(net.file()).filename().string();
    page.question = describe(asked_, net);
    add_elements();
  }

  void add_answer() {
    options watched = share_of_time(0.35);
    watched.on_progress = [&](const progress& now) {
      record({now.elapsed.count(), now.unreliability_lower, now.unreliability_upper});
      if (limits_.on_progress)
        limits_.on_progress(now);
    };
    const auto start = std::chrono::steady_clock::now();
    page.answer = reliability(*net_, asked_, model_, watched);
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    record({spent.count(), page.answer.unreliability_lower, page.answer.unreliability_upper});
    if (page.answer.exact)
      page.convergence.clear();
  }

  void add_importance() {
    if (page.answer.exact)
      compiled_ = try_compiling(0, 0.2);
    for (const double tolerance : {1e-3, 0.1})
      if (!compiled_)
        compiled_ = try_compiling(tolerance, 0.2);
    if (!compiled_) {
      page.notes.emplace_back("Importance is left out: it did not fit the limits.");
      return;
    }
    const importance_result<long double> found =
        importance(*compiled_, probabilities_of(*net_, model_));
    page.approximate_importance = !found.exact;
    if (!found.exact)
      page.notes.push_back("Importance comes from a model that leaves out unlikely states. It puts "
                           "the unreliability between " +
                           readable(found.unreliability_lower, 4, rounding::down) + " and " +
                           readable(found.unreliability_upper, 4, rounding::up) + ".");
    const auto copy = [](const std::vector<element_importance<long double>>& from, auto& into) {
      for (std::size_t i = 0; i < from.size(); ++i)
        into[i].weight = {static_cast<double>(from[i].birnbaum),
                          static_cast<double>(from[i].criticality.value_or(0))};
    };
    copy(found.links, page.links);
    copy(found.nodes, page.nodes);
    copy(found.groups, page.groups);
  }

  void add_cuts() {
    const auto found = likeliest_cuts(*net_, asked_, model_, share_of_time(0.1));
    for (const auto& each : found.cuts) {
      report::cut& listed =
          page.cuts.emplace_back(report::cut{{}, each.nodes, each.groups, each.probability});
      for (const io::link& l : each.links)
        listed.links.push_back(l.index);
    }
    if (found.stopped != stop_reason::finished)
      page.notes.emplace_back("A limit ended the search for cuts early.");
  }

  /// A truncated model is close only near its own probabilities, so then each point is solved.
  void add_sweep() {
    const bool exact_model = compiled_ && compiled_->exact();
    const std::vector<long double> points = sweep_points(exact_model ? 4 : 2);
    per_element<probability<long double>> chances = probabilities_of(*net_, model_);
    options each = share_of_time(0.35 / static_cast<double>(points.size()));
    each.tolerance = 0;
    each.relative_tolerance = 0.01;
    io::model<long double> changed = model_;
    for (const long double q : points) {
      chances.links.assign(chances.links.size(), fails_with(q));
      changed.links = io::link_map<probability<long double>>(chances.links);
      const result<long double> found =
          exact_model ? compiled_->evaluate(chances) : reliability(*net_, asked_, changed, each);
      page.sweep.push_back(
          {static_cast<double>(q), found.unreliability_lower, found.unreliability_upper});
    }
    if (exact_model)
      return;
    // Worse links never help, so each point's bounds also hold for its neighbours on one side.
    std::vector<report::bounds_at>& curve = page.sweep;
    for (std::size_t i = 1; i < curve.size(); ++i)
      curve[i].lower = std::max(curve[i].lower, curve[i - 1].lower);
    for (std::size_t i = curve.size() - 1; i-- > 0;)
      curve[i].upper = std::min(curve[i].upper, curve[i + 1].upper);
  }

  void add_damage(const arguments& args, const std::vector<damage_stage>& stages) {
    const auto sheets =
        take_measures(stages, share_of_time(0.3),
                      {.asked = asked_, .probabilities = has_probabilities(args, *net_)});
    page.damage = {{"Measure"}};
    for (std::size_t at = 0; at < stages.size(); ++at) {
      const damage_stage& stage = stages[at];
      const std::vector<sheet_row> rows = sheet_rows(sheets[at], *net_);
      page.damage.front().push_back(stage.event.empty() ? "Before" : "Event " + stage.event);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if (i + 1 == page.damage.size())
          page.damage.push_back({rows[i].label});
        page.damage[i + 1].push_back(rows[i].value);
      }
    }
  }

  report::content page;

private:
  [[nodiscard]] options share_of_time(double share) const {
    options part = limits_;
    if (part.time_limit)
      *part.time_limit *= share;
    return part;
  }

  void add_elements() {
    const auto places = net_->positions();
    for (std::size_t v = 0; v < net_->node_count(); ++v) {
      report::node& added = page.nodes.emplace_back(report::node{net_->label(v)});
      added.failure_probability = static_cast<double>(get(model_.nodes, v).q);
      if (places[v]) {
        added.at = {places[v]->x, places[v]->y};
        page.geographic = places[v]->geographic;
      }
    }
    for (const std::size_t v : asked_.targets)
      page.nodes[v].part = asked_.sources.empty() ? report::role::terminal : report::role::sink;
    for (const std::size_t v : asked_.sources)
      page.nodes[v].part = report::role::source;
    for (const io::link& l : net_->links())
      page.links.push_back(
          {l.source, l.target, l.directed, static_cast<double>(get(model_.links, l).q)});
    for (const io::group& members : net_->groups) {
      const auto q = static_cast<double>(model_.risks[page.groups.size()].chance.q);
      report::shared_risk& added =
          page.groups.emplace_back(report::shared_risk{members.name, {}, members.nodes, q});
      for (const io::link& l : members.links)
        added.links.push_back(l.index);
    }
  }

  /// Keeps the moments when the bounds moved.
  void record(const report::bounds_at& now) {
    const long double gap = now.upper - now.lower;
    const std::vector<report::bounds_at>& seen = page.convergence;
    if (gap < (seen.empty() ? 1 : 0.99L * (seen.back().upper - seen.back().lower)))
      page.convergence.push_back(now);
  }

  [[nodiscard]] std::optional<compiled_model> try_compiling(double tolerance, double share) const {
    options allowed = share_of_time(share);
    allowed.tolerance = 0;
    allowed.relative_tolerance = tolerance;
    try {
      return compile(*net_, asked_, model_, allowed);
    } catch (const limit_error&) {
      return std::nullopt;
    }
  }

  /// Evenly spaced on a logarithmic axis, from below the network's own typical link to near 1.
  [[nodiscard]] std::vector<long double> sweep_points(int per_decade) const {
    double logarithms = 0;
    double failing = 0;
    for (const report::link& l : page.links)
      if (l.failure_probability > 0) {
        logarithms -= std::log10(l.failure_probability);
        failing += 1;
      }
    const double typical = failing > 0 ? std::ceil(logarithms / failing - 0.01) : 0;
    const int decades = static_cast<int>(std::clamp(typical + 1, 4.0, 16.0));
    std::vector<long double> points;
    for (int i = decades * per_decade; i > 0; --i)
      points.push_back(std::pow(10.0L, -static_cast<long double>(i) / per_decade));
    return points;
  }

  const io::network* net_;
  node_question asked_;
  io::model<long double> model_;
  options limits_;
  std::optional<compiled_model> compiled_;
};

flag_list flags() {
  return network_flags() +
         under("Report", {{"-o,--output", "FILE", "Where to write the page; - is standard output"},
                          {"--title", "TEXT", "By default the name of the network's file"}}) +
         without_scalar(probability_flags()) + question_flags() + damage_flags() +
         investment_flags() + limit_flags(default_seconds);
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
  for (const char* input : {"FILE", "--nodes", "--groups", "--degrade"})
    if (args.has(input) && fs::equivalent(args.required(input), path, ignored))
      throw file_error(path, 0, "the page would replace a file that it is made from");
}

void run(const arguments& args, output& out) {
  const std::string path = args.required("--output");
  check_destination(args, path);
  const io::network net = load_network(args);
  const std::vector<damage_stage> stages =
      args.has("--degrade") ? load_stages(args, net) : std::vector<damage_stage>();
  gatherer parts(args, net);
  parts.page.title = args.text("--title").value_or(parts.page.title);
  add_frontier(parts.page, args, net, default_seconds); // first, since it may refuse the question
  parts.add_answer();
  parts.add_cuts();
  parts.add_importance();
  parts.add_sweep();
  if (!stages.empty())
    parts.add_damage(args, stages);

  const std::string html = report::render_html(parts.page);
  if (path == "-")
    return out.verbatim(html);
  io::write_file(path, html);
  out.field("Question", parts.page.question);
  print_result(out, parts.page.answer);
  out.field("Report", path);
  out.data["output"] = path;
  out.data["notes"] = parts.page.notes;
  for (const std::string& note : parts.page.notes)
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
