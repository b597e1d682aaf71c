#pragma once

// The frame of the netrel command. Every .cpp beside this file is a unit that registers what it
// adds, so there is no list to edit. A unit includes this header and the library's that it calls.
//
// A verb:
//
//     namespace netrel::cli {
//     namespace {
//     void run_pairs(const arguments& args, output& out) {
//       const io::network net = load_network(args);
//       with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
//         const io::model<T> model = load_model<T>(args, net);
//         const auto found = all_pairs(net, model, limits(args));
//         out.data["average"] = number(found.average);     // printed with --json
//         out.field("Average", readable(found.average));   // printed without
//       });
//     }
//     const registration pairs_verb(verb{
//         .name = "pairs", .summary = "The reliability of every pair of nodes",
//         .flags = [] { return network_flags() + probability_flags() + limit_flags() +
//                              flag_list{{"--worst", "N", "List the N worst pairs"}}; },
//         .run = run_pairs});
//     } // namespace
//     } // namespace netrel::cli
//
// A --method of `reliability`. The verb prints the result, then whatever the method added:
//
//     const registration ela_method(method{
//         .name = "ela", .summary = "Equivalent-links algorithm",
//         .flags = [] { return flag_list{{"--max-events", "N", "Stop after N events"}}; },
//         .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
//           const auto found = ela(job.net, job.asked, job.model, job.limits);
//           extra.data["success_events"] = found.success_events;
//           return found;
//         }});
//
// A file format is `registration(format{...})`; see frame/registry.hpp.
//
// Throw `input_error` for bad input or usage (exit 2); any other exception gives exit 1. Units may
// be compiled together, so names in their anonymous namespaces must differ. To build only some:
// -DNETREL_CLI_UNITS="reliability;pairs", and -DNETREL_CLI_ALL_SCALARS=OFF for long double alone.
#include "frame/arguments.hpp"
#include "frame/inputs.hpp"
#include "frame/limits.hpp"
#include "frame/numbers.hpp"
#include "frame/output.hpp"
#include "frame/reading.hpp"
#include "frame/registry.hpp"

#ifndef NETREL_CLI_ONE_SCALAR
#include <netrel/prebuilt_rational.hpp>
#endif
