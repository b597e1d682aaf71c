// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/report/detail/gather/answer.hpp>
#include <netrel/report/detail/gather/cuts.hpp>
#include <netrel/report/detail/gather/importance.hpp>
#include <netrel/report/detail/gather/network.hpp>
#include <netrel/report/detail/gather/sweep.hpp>
#include <netrel/report/render.hpp>
#include <netrel/report/settings.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <concepts>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel::detail::report {

/// The claim of the panels on the time, and that of drawing the page after them.
[[nodiscard]] inline double weight_of(const std::vector<netrel::report::panel>& panels) {
  double weight = 0.1;
  for (const netrel::report::panel& each : panels) {
    BOOST_ASSERT(each.weight > 0 && each.gather);
    weight += each.weight;
  }
  return weight;
}

[[nodiscard]] inline budget leaving_time_to_draw(const budget& limits,
                                                 const netrel::report::content& page) {
  return limits.leaving_up_to(seconds_to_draw(page), 0.5);
}

/// Gives each panel in turn its share of the time that is left, so what one spares goes to the
/// others. One that cannot be had leaves a note in its place.
inline void gather_each(const std::vector<netrel::report::panel>& panels,
                        netrel::report::content& page, const budget& limits) {
  double weight_left = weight_of(panels);
  for (const netrel::report::panel& each : panels) {
    try {
      limits.require("the report");
      each.gather(page, limits.rest(each.weight / weight_left));
    } catch (const limit_error&) {
      const bool interrupted = limits.exhausted() == stop_reason::requested;
      page.notes.push_back(
          each.name + " is left out: " +
          (interrupted ? "the work was interrupted." : "it did not fit the limits."));
    }
    weight_left -= each.weight;
  }
}

template <std::floating_point T>
void gather_panels(gathering<T>& work, const std::vector<netrel::report::panel>& others,
                   const budget& limits) {
  constexpr double answer_weight = 1;
  const auto usual = [&work](const char* name, double weight, auto* gather) {
    return netrel::report::panel{
        name, weight, [&work, gather](netrel::report::content&, const netrel::options& options) {
          gather(work, budget(options));
        }};
  };
  std::vector<netrel::report::panel> panels{
      usual("The list of cuts", 0.25, &gather_cuts<T>),
      usual("Importance", 1, &gather_importance<T>),
      usual("The curve for better or worse links", 0.5, &gather_sweep<T>)};
  panels.insert(panels.end(), others.begin(), others.end());
  gather_answer(work, budget(limits.rest(answer_weight / (answer_weight + weight_of(panels)))));
  gather_each(panels, work.page, limits);
}

template <std::floating_point To, Scalar From>
[[nodiscard]] problem<To> in_scalar(problem<From> given) {
  const auto convert = [](const std::vector<probability<From>>& chances) {
    std::vector<probability<To>> converted;
    converted.reserve(chances.size());
    for (const probability<From>& chance : chances)
      converted.push_back(to_probability<To>(chance));
    return converted;
  };
  const auto& [links, nodes, groups] = given.net.chances;
  return {{std::move(given.net.graph),
           std::move(given.net.groups),
           {convert(links), convert(nodes), convert(groups)}},
          std::move(given.ask)};
}

template <Graph G, QuestionFor<G> Q>
[[nodiscard]] question<id> numbered(const indexed_graph<G>& index, const Q& asked) {
  question<id> by_number{.kind = asked.kind, .max_hops = asked.max_hops};
  if constexpr (!std::same_as<typename Q::vertex_type, no_vertex>) {
    for (const auto& v : asked.sources)
      by_number.sources.push_back(index.node_id(static_cast<vertex_t<G>>(v)));
    for (const auto& v : asked.targets)
      by_number.targets.push_back(index.node_id(static_cast<vertex_t<G>>(v)));
  }
  return by_number;
}

} // namespace netrel::detail::report

namespace netrel::report {

/// All that a report says about `asked`: the answer, each element's importance, the likeliest cuts,
/// the unreliability with better or worse links, and the `settings.panels`. An `io::network` also
/// gives its names, places and warnings. It works in `double` if the model does, and otherwise in
/// `long double`.
///
/// The panels share `options`, and one that does not fit them leaves a note. Give a time limit
/// unless the network is narrow. Complexity: that of `reliability`, `importance` and
/// `likeliest_cuts`, and up to 64 evaluations. Throws `input_error` as `reliability` does, or for a
/// list in `settings` of the wrong length; never for a limit.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] content gather(const G& g, const Q& asked, const M& model,
                             const netrel::options& options = {},
                             const report::settings& settings = {}) {
  namespace parts = detail::report;
  using T = std::conditional_t<std::same_as<scalar_t<M>, double>, double, long double>;
  const detail::budget limits(options);
  const detail::indexed_graph<G> index(g);
  parts::gathering<T> work{parts::in_scalar<T>(detail::flatten(g, index, asked, model))};
  parts::gather_network(work, parts::numbered(index, asked),
                        parts::completed(settings, g, index, work.whole.net.groups.size()));
  work.page.warnings = parts::all_warnings(g, model, settings.warnings);
  parts::gather_panels(work, settings.panels, parts::leaving_time_to_draw(limits, work.page));
  return std::move(work.page);
}

/// A whole report as one HTML page: `render_html` of what `gather` gives for the same arguments,
/// with the requirements, complexity and exceptions of the two.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] std::string make_html(const G& g, const Q& asked, const M& model,
                                    const netrel::options& options = {},
                                    const report::settings& settings = {}) {
  return render_html(report::gather(g, asked, model, options, settings));
}

} // namespace netrel::report
