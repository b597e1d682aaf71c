#include "report_frontier.hpp"

#include "investment.hpp"

#include <algorithm>

namespace netrel::cli {
namespace {

std::string purchases_in_words(const io::network& net, const network_plan& plan) {
  constexpr std::size_t most = 8;
  std::string text;
  std::size_t listed = 0;
  const auto add = [&](const auto& bought, const std::string& name) {
    if (++listed > most)
      return;
    text += (text.empty() ? "" : "; ") + name;
    if (bought.added_probability > 0)
      text += " p +" + readable(bought.added_probability, 3);
    if (bought.added_capacity > 0)
      text += " capacity +" + readable(bought.added_capacity, 4);
  };
  for (const auto& bought : plan.links)
    add(bought, net.label(bought.element));
  for (const auto& bought : plan.nodes)
    add(bought, "node " + net.label(bought.element));
  if (listed > most)
    text += "; and " + std::to_string(listed - most) + " more";
  return text.empty() ? "Buy nothing" : text;
}

} // namespace

void add_frontier(report::content& page, const arguments& args, const io::network& net,
                  double default_seconds) {
  const flag_list flags = investment_flags();
  if (std::none_of(flags.begin(), flags.end(),
                   [&](const flag& each) { return args.has(each.key()); }))
    return;
  for (const network_plan& plan :
       frontier_of(net, load_question(args, net), load_investment(args, net, "frontier"),
                   limits(args, default_seconds))) {
    if (!plan.before.flow || !plan.after.flow)
      continue;
    page.present = {plan.before.reliability.reliability, plan.before.flow->lower_bound, "As it is"};
    page.frontier.push_back({plan.after.reliability.reliability, plan.after.flow->lower_bound,
                             purchases_in_words(net, plan)});
  }
  if (page.frontier.empty())
    page.notes.emplace_back(
        "There is no efficient frontier: the flow has no limit, or the time ran out.");
}

} // namespace netrel::cli
