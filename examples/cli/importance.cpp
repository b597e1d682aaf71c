#include "cli.hpp"
#include "jain_gopal.hpp"
#include "scenarios.hpp"

#include <netrel/analysis/importance.hpp>
#include <netrel/analysis/likeliest_cuts.hpp>
#include <netrel/planning/importance_over.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

namespace netrel::cli {
namespace {

constexpr std::array<const char*, 5> importance_keys{
    "birnbaum", "criticality", "improvement_potential", "risk_achievement_worth",
    "risk_reduction_worth"};

flag_list importance_flags() {
  return network_flags() + probability_flags() + question_flags() + limit_flags() +
         estimate_flags() + scenario_flags() +
         under("Importance",
               flag_list{{"--index", "NAME",
                          "Rank by criticality (the default), birnbaum, improvement-potential, "
                          "risk-achievement-worth or risk-reduction-worth; or compute jain-gopal"},
                         {"--top", "N", "List the N most important elements; by default 20"},
                         {"--cuts", "N", "Also find the N most probable minimal cuts"}} +
                   jain_gopal_flags());
}

/// In the order of `importance_keys`.
template <Scalar T>
using importance_figures = std::array<std::optional<T>, importance_keys.size()>;

template <Scalar T>
struct rated_element {
  std::string name;
  importance_figures<T> figures;
  std::optional<T> standard_error; ///< Of the Birnbaum importance, if that was sampled.
};

template <Scalar T>
std::vector<rated_element<T>> list_importance(const io::network& net,
                                              const importance_result<T>& found, bool as_json,
                                              output& out) {
  std::vector<rated_element<T>> rated;
  std::vector<T> errors;
  if (const auto& sampled = found.standard_errors)
    for (const std::vector<T>* list : {&sampled->links, &sampled->nodes, &sampled->groups})
      errors.insert(errors.end(), list->begin(), list->end());
  const auto add = [&](const char* list, json entry, std::string name,
                       const element_importance<T>& one) {
    const auto error = errors.empty() ? std::nullopt : std::optional<T>(errors[rated.size()]);
    const importance_figures<T> figures{one.birnbaum, one.criticality, one.improvement_potential,
                                        one.risk_achievement_worth, one.risk_reduction_worth};
    rated.push_back({std::move(name), figures, error});
    if (!as_json) // on a large network the JSON costs more than the figures
      return;
    for (std::size_t i = 0; i < figures.size(); ++i)
      entry[importance_keys[i]] = figures[i] ? number(*figures[i]) : json();
    if (error)
      entry["standard_error"] = number(*error);
    out.data[list].push_back(std::move(entry));
  };
  for (const char* list : {"links", "nodes", "groups"})
    out.data[list] = json::array();
  for (const io::link& l : net.links())
    add("links", identify(net, l), net.label(l), found.links[l.index]);
  for (std::size_t v = 0; v < net.node_count(); ++v)
    add("nodes", identify(net, v), "node " + net.label(v), found.nodes[v]);
  for (std::size_t g = 0; g < net.groups.size(); ++g)
    add("groups", json::object({{"group", net.groups[g].name}}), "group " + net.groups[g].name,
        found.groups[g]);
  return rated;
}

/// Each figure is as uncertain as the Birnbaum importance that it comes from.
template <Scalar T>
std::vector<std::string> ranking_row(const rated_element<T>& element, long double gap_share) {
  constexpr int most_digits = 4;
  const auto birnbaum = static_cast<long double>(element.figures[0].value_or(T(0)));
  const long double error = element.standard_error
                                ? static_cast<long double>(*element.standard_error)
                                : gap_share * birnbaum;
  const int digits = std::min(most_digits, io::digits_down_to(birnbaum, error));
  std::vector<std::string> row{element.name};
  for (std::size_t i = 0; i < element.figures.size(); ++i) {
    constexpr std::size_t first_ratio = 3; // these start from 1, whose digit is no noise
    const std::optional<T>& figure = element.figures[i];
    const int more = i >= first_ratio && figure && *figure < T(2) ? 1 : 0;
    row.push_back(figure ? readable(*figure, std::min(most_digits, digits + more)) : "-");
  }
  if (element.standard_error)
    row.insert(row.begin() + 2, readable(*element.standard_error, 1, rounding::up));
  return row;
}

template <Scalar T>
void print_ranking(std::vector<rated_element<T>> rated, std::string index, std::size_t top,
                   long double gap_share, output& out) {
  std::ranges::replace(index, '-', '_');
  const auto by =
      static_cast<std::size_t>(std::ranges::find(importance_keys, index) - importance_keys.begin());
  std::ranges::stable_sort(rated, [&](const rated_element<T>& a, const rated_element<T>& b) {
    return b.figures[by] &&
           (!a.figures[by] || *a.figures[by] > *b.figures[by]); // none is unbounded
  });
  rated.resize(std::min(top, rated.size()));
  std::vector<std::vector<std::string>> rows{
      {"Element", "Birnbaum", "Criticality", "Improvement", "Achievement", "Reduction"}};
  if (!rated.empty() && rated.front().standard_error)
    rows.front().insert(rows.front().begin() + 2, "Std error");
  for (const rated_element<T>& each : rated)
    rows.push_back(ranking_row(each, gap_share));
  out.line();
  out.table(rows);
}

template <Scalar T>
void print_cuts(const io::network& net, const likeliest_cuts_result<io::network, T>& found,
                output& out) {
  std::vector<std::vector<std::string>> rows{{"Probability", "Likeliest cuts"}};
  out.data["cuts_stopped"] = to_string(found.stopped);
  out.data["cuts"] = json::array();
  for (const ranked_cut<io::network, T>& cut : found.cuts) {
    json entry = json::object({{"probability", number(cut.probability)},
                               {"links", json::array()},
                               {"nodes", json::array()},
                               {"groups", json::array()}});
    std::string members;
    const auto add = [&](const char* list, json named, const std::string& name) {
      entry[list].push_back(std::move(named));
      members += (members.empty() ? "" : ", ") + name;
    };
    for (const io::link& l : cut.links) {
      json named = identify(net, l);
      named["index"] = l.index;
      add("links", std::move(named), net.label(l));
    }
    for (const std::size_t v : cut.nodes)
      add("nodes", identify(net, v), "node " + net.label(v));
    for (const std::size_t g : cut.groups)
      add("groups", net.groups[g].name, "group " + net.groups[g].name);
    out.data["cuts"].push_back(std::move(entry));
    rows.push_back(
        {readable(cut.probability, 4), members.empty() ? "nothing: it never works" : members});
  }
  out.line();
  out.table(rows);
  if (found.stopped != stop_reason::finished)
    out.line("The search for cuts ended early: " + std::string(to_string(found.stopped)) + '.');
}

template <Scalar T>
void print_importances(const arguments& args, const io::network& net,
                       const importance_result<T>& found, const std::string& index, output& out) {
  const T rarer = std::min(found.upper, found.unreliability_upper);
  const T gap = found.upper < found.unreliability_upper
                    ? T(found.upper - found.lower)
                    : T(found.unreliability_upper - found.unreliability_lower);
  std::vector<rated_element<T>> rated = list_importance(net, found, args.has("--json"), out);
  if (found.standard_errors && !found.links.empty() && !found.links.front().criticality) {
    out.line("The elements cannot be ranked: the rarer outcome is too rare for the samples.");
    return;
  }
  print_ranking(std::move(rated), index, args.count("--top").value_or(20),
                rarer > T(0) ? static_cast<long double>(T(gap / rarer)) : 0, out);
  if (found.standard_errors)
    out.line("These figures are estimates, from samples. One within two standard errors of 0 may "
             "be 0.");
  else if (!found.exact)
    out.line("These figures are estimates, from the states that the bounds account for.");
}

template <Scalar T>
void rate_over_scenarios(const arguments& args, const io::network& net, const node_question& asked,
                         const io::model<T>& model, const std::string& index, output& out) {
  if (args.has("--cuts"))
    throw input_error("--cuts does not apply to --scenarios");
  const io::scenario_table<T> table = load_scenarios<T>(args, net);
  const scenarios_importance<T> found =
      importance_over(net, asked, model, table.scenarios, limits(args));
  output answer;
  output details;
  print_result<T>(answer, found);
  print_importances<T>(args, net, found, index, details);
  out.field("Question",
            describe(asked, net) + ", over " + std::to_string(table.names.size()) + " scenarios");
  print_weighted<T>(out, found, unreliability_name(), answer, details);
}

void run_importance(const arguments& args, output& out) {
  const std::string index =
      args.choice("--index", {"criticality", "birnbaum", "improvement-potential",
                              "risk-achievement-worth", "risk-reduction-worth", "jain-gopal"});
  const bool by_paths = index == "jain-gopal";
  for (const flag& each :
       by_paths ? flag_list{{"--cuts", {}, {}}, {"--top", {}, {}}, {"--scenarios", {}, {}}}
                : jain_gopal_flags())
    if (args.has(each.key()))
      throw input_error(each.key() + " does not apply to --index " + index);
  if (by_paths)
    return run_jain_gopal(args, out);
  const io::network net = load_network(args);
  const node_question asked = load_question(args, net);
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    const io::model<T> model = load_model<T>(args, net);
    if (args.has("--scenarios"))
      return rate_over_scenarios(args, net, asked, model, index, out);
    const auto cuts = args.count("--cuts");
    options goals = limits(args);
    if (cuts && goals.time_limit)
      *goals.time_limit /= 2;
    const importance_result<T> found = importance(net, asked, model, goals);
    out.field("Question", describe(asked, net));
    print_result<T>(out, found);
    print_importances(args, net, found, index, out);
    if (cuts)
      print_cuts(net, likeliest_cuts(net, asked, model, limits(args), {*cuts}), out);
  });
}

const registration importance_verb(verb{
    .name = "importance",
    .summary = "Which links and nodes matter most, and which outages to expect",
    .flags = importance_flags,
    .run = run_importance,
    .details = "With Q the unreliability:\n"
               "  Birnbaum     Q with the element down, less Q with it up\n"
               "  Improvement  Q, less Q with it up: the gain from making it perfect\n"
               "  Criticality  that gain over Q: the share of outages that it decides\n"
               "  Achievement  Q with it down, over Q\n"
               "  Reduction    Q over Q with it up\n"
               "Example:\n"
               "  netrel importance backbone.gml --all-terminals --link-p 0.999 --cuts 10"});

} // namespace
} // namespace netrel::cli
