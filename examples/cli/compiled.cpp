// `--method compiled`: what one compiled model answers besides the question itself.
#include "cli.hpp"
#include "limit_shares.hpp"

#include <netrel/analysis/availability.hpp>
#include <netrel/analysis/sweeps.hpp>
#include <netrel/io/format_interval.hpp>
#include <netrel/io/repairs.hpp>

#include <string>
#include <utility>
#include <vector>

namespace netrel::cli {
namespace {

flag_list compiled_flags() {
  return flag_list{
             {"--sweep-p", "P,P", "Also answer with every link at each of these probabilities"},
             {"--sweep-time", "T,T",
              "Also answer after each of these hours without repair, from the MTBFs"},
             {"--outages", "", "Also tell how often and how long it is out, from MTBF and MTTR"},
             {"--mttr", "HOURS", "The time to repair whatever has none in the file"}} +
         estimate_flags();
}

/// In the order in which they run.
enum class phase { outages, answer, link_sweep };

/// The phases that are still to come share the time that is left equally.
options next_share(const arguments& args, phase now) {
  const int later = static_cast<int>(now < phase::answer) +
                    static_cast<int>(now < phase::link_sweep && args.has("--sweep-p")) +
                    static_cast<int>(args.has("--sweep-time"));
  return share_of(limits(args), 1.0 / (1 + later));
}

/// Each value of a list, with the flag's name on any complaint.
template <std::movable Value>
std::vector<Value> parse_points(const arguments& args, const std::string& name,
                                std::invocable<const std::string&> auto parse) {
  std::vector<Value> points;
  try {
    for (const std::string& text : args.list(name))
      points.push_back(parse(text));
  } catch (const input_error& cause) {
    throw input_error(name + ": " + cause.what());
  }
  return points;
}

/// The reliability, the unreliability, and what is certain of the latter.
template <Scalar T>
std::vector<std::string> point_cells(const result<T>& answer) {
  if (answer.exact)
    return {readable(answer.reliability, 12), readable(answer.unreliability), "exact"};
  const auto margin = static_cast<long double>(io::margin_of(answer));
  const probability<long double> value{static_cast<long double>(answer.reliability),
                                       static_cast<long double>(answer.unreliability)};
  const std::string certain =
      io::format_interval(static_cast<long double>(answer.unreliability_lower),
                          static_cast<long double>(answer.unreliability_upper));
  constexpr long double narrow = 0.05L;
  if (!answer.estimate && margin > narrow * std::min(value.p, value.q))
    return {"-", "-", certain};
  return {io::format_estimate(value, margin), io::format_estimate({value.q, value.p}, margin),
          certain};
}

template <Scalar T>
void print_points(const char* key, const char* axis, const std::vector<T>& points,
                  const std::vector<result<T>>& answers, output& out) {
  std::vector<std::vector<std::string>> rows{{axis, "Reliability", "Unreliability", "Certain"}};
  for (std::size_t i = 0; i < answers.size(); ++i) {
    output point;
    print_result(point, answers[i]);
    out.data[key].push_back(json::object({{axis, number(points[i])}})).merge(point.data);
    rows.push_back(point_cells(answers[i]));
    rows.back().insert(rows.back().begin(), readable(points[i], 12));
  }
  out.line();
  out.table(rows);
}

template <Scalar T>
void print_link_sweep(const arguments& args, const compiled_model& model,
                      const per_element<probability<T>>& chances, output& out) {
  const auto points = parse_points<probability<T>>(
      args, "--sweep-p", [](const std::string& text) { return io::parse_probability<T>(text); });
  std::vector<T> ps;
  ps.reserve(points.size());
  for (const probability<T>& point : points)
    ps.push_back(point.p);
  print_points("sweep_p", "p", ps,
               sweep_links(model, chances, points, next_share(args, phase::link_sweep)), out);
}

template <Scalar T>
void print_time_sweep(const arguments& args, const compiled_model& model,
                      const per_element<repairable<T>>& elements, output& out) {
  if constexpr (ExactScalar<T>) {
    throw input_error("--sweep-time gives no exact fractions; use a floating-point scalar");
  } else {
    const auto hours = parse_points<T>(
        args, "--sweep-time", [](const std::string& text) { return io::parse_number<T>(text); });
    print_points("sweep_time", "hours", hours,
                 sweep_time(model, failure_rates(elements), hours, limits(args)), out);
  }
}

template <Scalar T>
void print_outages(const availability_result<T>& found, output& out) {
  const T each_year = found.failure_frequency * T(hours_a_year);
  out.data["failure_frequency"] = number(found.failure_frequency);
  int digits = 6;
  if (const std::optional<T>& error = found.frequency_standard_error) {
    out.data["failure_frequency_standard_error"] = number(*error);
    const T error_a_year = *error * T(hours_a_year);
    digits = io::digits_down_to(static_cast<long double>(each_year),
                                static_cast<long double>(error_a_year));
    out.field("Outages a year", readable(each_year, digits) + " (estimated, with standard error " +
                                    readable(error_a_year, 1, rounding::up) + ')');
  } else {
    out.field("Outages a year", readable(each_year) + (found.exact ? "" : " (estimated)"));
  }
  out.data["mean_outage"] = found.mean_outage ? number(*found.mean_outage) : json();
  out.data["mean_uptime"] = found.mean_uptime ? number(*found.mean_uptime) : json();
  if (found.mean_outage && found.mean_uptime) {
    out.field("Mean outage", readable(*found.mean_outage, digits) + " hours");
    out.field("Mean uptime", readable(*found.mean_uptime, digits) + " hours");
  }
}

/// If a limit stops the passes over the model, the best answer so far is that of a coarse one.
template <Scalar T>
std::pair<compiled_model, result<T>>
compile_and_answer(const task<T>& job, const per_element<probability<T>>& chances,
                   const per_element<repairable<T>>& elements, output& out) {
  for (bool is_last_try = ExactScalar<T>;; is_last_try = true) {
    compiled_model model =
        compile(job.net, job.asked, job.model, limits(job.args), {.may_truncate = true});
    is_last_try = is_last_try || is_over(limits(job.args));
    try {
      result<T> answer = model.evaluate(chances, limits(job.args));
      if (!is_last_try && is_over(limits(job.args)) && answer.lower == T(0))
        continue;
      if (job.args.has("--outages"))
        print_outages(availability(model, elements, next_share(job.args, phase::outages)), out);
      if (!model.exact())
        answer = reliability(model, chances, next_share(job.args, phase::answer));
      return {std::move(model), std::move(answer)};
    } catch (const limit_error&) {
      if (is_last_try)
        throw;
    }
  }
}

const registration compiled_method(method{
    .name = "compiled",
    .summary = "The same, kept as a model for sweeps and outages; their flags choose it",
    .flags = compiled_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      const per_element<probability<T>> chances = probabilities_of(job.net, job.model);
      per_element<repairable<T>> elements;
      if (job.args.has("--outages") || job.args.has("--sweep-time")) {
        const auto mttr = exact<T>(job.args, job.args.has("--mttr") ? "--mttr" : "--repair-hours");
        elements = io::repair_times(job.net, chances, mttr);
      } else if (job.args.has("--mttr")) {
        throw input_error("--mttr needs --outages or --sweep-time");
      }
      const auto [model, answer] = compile_and_answer(job, chances, elements, extra);
      if (job.args.has("--sweep-p"))
        print_link_sweep(job.args, model, chances, extra);
      if (job.args.has("--sweep-time"))
        print_time_sweep(job.args, model, elements, extra);
      return answer;
    }});

} // namespace
} // namespace netrel::cli
