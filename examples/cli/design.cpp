#include "design.hpp"
#include "supply_flags.hpp"

#include <netrel/planning/design.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace netrel::cli::design_parts {

constexpr std::size_t usual_top = 10;
constexpr int cost_digits = 12; // so that 0.1 and 0.2 make 0.3

flag_list flags() {
  return network_flags() + candidate_flags() +
         under("New links",
               {{"--top", "N", "List the N candidates that gain most; by default 10"}}) +
         probability_flags() + question_flags() +
         under("Supply",
               {{"--supply", "", "Lower the unserved demand, and not an unreliability"}}) +
         supply_question_flags() + scenario_flags() + limit_flags() + estimate_flags();
}

bool has_any(const arguments& args, const flag_list& wanted) {
  return std::ranges::any_of(wanted, [&](const flag& each) { return args.has(each.key()); });
}

json cost_json(double cost) {
  return json::literal(readable(cost, cost_digits));
}

/// A candidate as it is printed.
struct offer {
  json named;
  std::string label;
  double cost;
  candidate_gain alone;

  [[nodiscard]] json as_json() const {
    json entry = named;
    entry["cost"] = cost_json(cost);
    add_range(entry, "gain", alone.gain, alone.exact || alone.estimated);
    entry["exact"] = alone.exact;
    entry["estimated"] = alone.estimated;
    return entry;
  }
  [[nodiscard]] std::vector<std::string> as_row() const {
    return {label, readable(cost), report::in_words(alone)};
  }
};

/// It owns what it reads, since the JSON is written after the verb has returned.
struct offers {
  std::shared_ptr<const io::network> net;
  std::vector<io::link> links;
  std::vector<double> costs;
  std::vector<candidate_gain> ranking;

  [[nodiscard]] offer ranked(std::size_t place) const {
    const std::size_t c = ranking[place].candidate;
    json named = identify(*net, links[c]);
    named["index"] = c;
    return {std::move(named), net->label(links[c]), costs[c], ranking[place]};
  }
};

void print_ranking(output& out, const std::shared_ptr<const offers>& all, std::size_t top) {
  const std::size_t size = all->ranking.size();
  out.data["ranking"] =
      json::streamed(size, [all](std::size_t at) { return all->ranked(at).as_json(); });
  if (top == 0)
    return;
  std::vector<std::vector<std::string>> rows{{"Candidate", "Cost", "Gain alone"}};
  for (std::size_t place = 0; place < std::min(top, size); ++place)
    rows.push_back(all->ranked(place).as_row());
  out.line();
  out.table(rows);
  if (size > top)
    out.line("and " + std::to_string(size - top) + " more; see --top");
}

/// An empty plan is advice only if it is known to be the best, or to reach the target.
std::string why_no_links(const offers& all, design_status status, bool has_target) {
  if (status == design_status::optimal || status == design_status::infeasible ||
      (has_target && status == design_status::feasible))
    return "Build nothing.";
  const bool one_gains = std::ranges::any_of(
      all.ranking, [](const candidate_gain& each) { return each.gain.lower > 0; });
  return std::string(one_gains ? "No plan was found" : "No gain could be told from zero") +
         " within the limits. A longer --time-limit may find a plan.";
}

void print_links(output& out, const offers& all, const std::vector<std::size_t>& plan,
                 const std::string& if_none) {
  std::vector<std::size_t> places(all.ranking.size());
  for (std::size_t place = 0; place < places.size(); ++place)
    places[all.ranking[place].candidate] = place;
  std::vector<std::vector<std::string>> rows{{"Build", "Cost", "Gain alone"}};
  out.data["plan"] = json::array();
  for (const std::size_t c : plan) {
    const offer built = all.ranked(places[c]);
    out.data["plan"].push_back(built.as_json());
    rows.push_back(built.as_row());
  }
  out.line();
  if (plan.empty())
    out.line(if_none);
  else
    out.table(rows);
}

template <Scalar T>
void print_plan(output& out, const design_result<T>& found, const design_terms<T>& terms,
                const loss_name& name) {
  add_loss(out.data, name.key, found.after);
  out.data["cost"] = cost_json(found.cost);
  out.data["budget"] = terms.budget;
  out.data["target"] = terms.target;
  out.data["status"] = to_string(found.status);
  out.data["bound"] = number(found.bound, rounding::down);
  out.data["stopped"] = to_string(found.stopped);
  out.field("After", report::in_words(found.after));
  out.field("Cost", readable(found.cost) + (terms.budget ? " of " + readable(*terms.budget) : ""));
  out.field("Status", std::string(to_string(found.status)) +
                          (found.stopped == stop_reason::finished
                               ? ". "
                               : " (" + std::string(to_string(found.stopped)) + "). ") +
                          report::verdict_on(found, terms.target.has_value()));
}

template <Scalar T, LossFor<io::network, T> Q>
void design_for(const arguments& args, const std::shared_ptr<const io::network>& net,
                const Q& asked, const loss_name& name, output& out) {
  const io::model<T> model = load_model<T>(args, *net);
  const io::candidate_table<T> table = load_candidates<T>(args, *net);
  design_terms<T> terms = load_terms<T>(args);
  if (args.has("--scenarios"))
    terms.scenarios = load_scenarios<T>(args, *net, table.links).scenarios;
  const std::size_t top = args.count("--top").value_or(usual_top);
  const bool plans = terms.budget || terms.target;
  constexpr double numbers_a_candidate = 8;
  const options allowed = leaving_time_to_print(
      limits(args), numbers_a_candidate * static_cast<double>(table.links.size()));
  const design_result<T> found =
      plans ? design(*net, asked, model, table.candidates, terms, allowed)
            : design_result<T>{
                  rank_candidates(*net, asked, model, table.candidates, terms.scenarios, allowed)};

  const bool yearly = terms.scenarios && terms.scenarios->total_rate();
  out.field("Figure", yearly
                          ? name.yearly_title
                          : name.title + (terms.scenarios ? ", weighted over the scenarios" : ""));
  out.field("Before", report::in_words(found.before));
  out.data["per_year"] = yearly;
  add_range<T>(out.data, "before", found.before, found.before.exact || found.before.estimated);
  if (found.before.estimated)
    out.data["before_margin"] = number(found.before.margin, rounding::up);
  offers all{net, table.links, {}, found.ranking};
  for (const auto& each : table.candidates)
    all.costs.push_back(each.cost);
  if (plans) {
    print_plan(out, found, terms, name);
    print_links(out, all, found.plan, why_no_links(all, found.status, terms.target.has_value()));
  }
  print_ranking(out, std::make_shared<const offers>(std::move(all)), top);
}

void run(const arguments& args, output& out) {
  const bool of_supply = args.has("--supply") || has_any(args, supply_question_flags());
  if (of_supply && has_any(args, question_flags()))
    throw input_error("give either a question or --supply with its flags, and not both");
  const auto net = std::make_shared<const io::network>(load_network(args));
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    if (of_supply) {
      const auto asked = load_supply_question<T>(args, *net);
      out.field("Question", "a source reaches each node");
      design_for<T>(args, net, asked, unserved_demand_name(), out);
    } else {
      const node_question asked = load_question(args, *net);
      out.field("Question", describe(asked, *net));
      design_for<T>(args, net, asked, unreliability_name(), out);
    }
  });
}

const registration design_verb(verb{
    .name = "design",
    .summary = "Which new links to build, for a budget or for a target",
    .flags = flags,
    .run = run,
    .details = "With neither --budget nor --target it only ranks the candidates. The status is\n"
               "optimal only when that is proved. A tolerance ends the search once the plan is\n"
               "that close to the bound.\n\nExamples:\n"
               "  netrel design links.csv --all-terminals --candidates new.csv --budget 6\n"
               "  netrel design grid.gml --supply --link-p 0.99 --within 50 --target 2.5"});

} // namespace netrel::cli::design_parts
