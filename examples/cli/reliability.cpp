#include "cli.hpp"
#include "snr_sweep.hpp"

namespace netrel::cli {
namespace {

flag_list reliability_flags() {
  std::string methods = "By default auto";
  for (const method& each : registered<method>())
    methods += "\n  " + std::string(each.name) + ": " + std::string(each.summary);
  return network_flags() + sweep_flags() + probability_flags() + question_flags() + limit_flags() +
         under("Methods", flag_list{{"--method", "NAME", methods}} + registered_flags<method>());
}

void run_reliability(const arguments& args, output& out) {
  const bool sweeps = args.has("--sweep-p") || args.has("--sweep-time") || args.has("--outages");
  const char* const usual = args.has("--scenarios") ? "scenarios" : "auto";
  const auto& chosen = find_registered<method>(
      args.text("--method").value_or(sweeps ? "compiled" : usual), "--method");
  refuse_foreign_flags(args, chosen, "--method");
  if (args.has("--snr-sweep"))
    return run_sweep(args, chosen, usual_seconds, out);
  const io::network net = load_network(args);
  const node_question asked = load_question(args, net);
  with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
    const io::model<T> model = load_model<T>(args, net);
    output extra;
    const result<T> answer = chosen.solve(task<T>{args, net, asked, model, limits(args)}, extra);
    out.field("Question", describe(asked, net));
    if (!chosen.prints_answer)
      print_result(out, answer, chosen.sampled);
    out.append(extra);
  });
}

const registration reliability_verb(verb{
    .name = "reliability",
    .summary = "The probability that the network works: exact, or bounds where that takes too long",
    .flags = reliability_flags,
    .run = run_reliability,
    .details = "Examples:\n"
               "  netrel reliability links.csv --from Paris --to Rome\n"
               "  netrel reliability backbone.gml --all-terminals --link-p 0.999 --json"});

} // namespace
} // namespace netrel::cli
