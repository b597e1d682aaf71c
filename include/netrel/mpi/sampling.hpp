// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/mpi/detail/cluster.hpp>
#include <netrel/sampling/monte_carlo.hpp>
#include <netrel/sampling/published.hpp>
#include <netrel/sampling/rare_event.hpp>

#include <boost/mpi/communicator.hpp>

// The samplers as collective calls. Every rank must pass the same arguments, and each gets the
// answer that one process would. A time limit or a stop request on any rank stops them all. MPI is
// called on the calling thread only, a few times for each look at the samples.
namespace netrel::mpi {

/// `netrel::monte_carlo` over `ranks`.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>>
monte_carlo(const boost::mpi::communicator& ranks, const G& g, const Q& asked, const M& model,
            const netrel::options& options = {}, const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_monte_carlo<double>, "monte-carlo", g,
                                  asked, model,
                                  {options, settings, detail::sampling::cluster_of(ranks)});
}

/// `netrel::rare_event` over `ranks`.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>>
rare_event(const boost::mpi::communicator& ranks, const G& g, const Q& asked, const M& model,
           const netrel::options& options = {}, const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_rare_event<double>, "rare-event", g, asked,
                                  model, {options, settings, detail::sampling::cluster_of(ranks)});
}

/// `netrel::alg1` over `ranks`.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>>
alg1(const boost::mpi::communicator& ranks, const G& g, const Q& asked, const M& model,
     const netrel::options& options = {}, const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_alg1, "alg1", g, asked, model,
                                  {options, settings, detail::sampling::cluster_of(ranks)});
}

/// `netrel::alg2` over `ranks`.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>>
alg2(const boost::mpi::communicator& ranks, const G& g, const Q& asked, const M& model,
     const netrel::options& options = {}, const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_alg2, "alg2", g, asked, model,
                                  {options, settings, detail::sampling::cluster_of(ranks)});
}

/// `netrel::map` over `ranks`.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M>
[[nodiscard]] sampled_result<scalar_t<M>>
map(const boost::mpi::communicator& ranks, const G& g, const Q& asked, const M& model,
    const netrel::options& options = {}, const sampling_settings& settings = {}) {
  return detail::sampling::answer(detail::sampling::run_map, "map", g, asked, model,
                                  {options, settings, detail::sampling::cluster_of(ranks)});
}

} // namespace netrel::mpi
