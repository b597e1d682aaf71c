// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/headings.hpp>

#include <array>
#include <cstddef>
#include <string_view>

// The words in which headings speak of failures. Each list is written as `is_one_of` takes it.
namespace netrel::detail::io {

enum class quantity { other, working, failing, lifetime, repair_time, failure_rate, repair_rate };

[[nodiscard]] constexpr std::string_view role_of(quantity what) {
  constexpr std::array<std::string_view, 7> roles{"",
                                                  "the chance of working",
                                                  "the chance of failing",
                                                  "the time between failures",
                                                  "the time to repair",
                                                  "the failure rate",
                                                  "the repair rate"};
  return roles[static_cast<std::size_t>(what)];
}

/// How much a name says by itself.
enum class force {
  full,       ///< It means its quantity whatever else the heading holds.
  bare,       ///< Only if nothing unknown stands beside it, as `p` does not in `p value`.
  with_unit,  ///< Only with a unit, as `outages per year` has and `outages` has not.
  suggestion, ///< It is never read, but is worth a word if nothing else is.
};

struct quantity_names {
  quantity what;
  force strength;
  std::string_view names;
};

/// The first list with a name decides.
inline constexpr auto vocabulary = std::to_array<quantity_names>({
    {quantity::working, force::bare, "p|pr|prob|proba|rel|chance|likelihood|pij|nines"},
    {quantity::working, force::full, netrel::io::headings::p},
    {quantity::working, force::full,
     "verfugbarkeit|verfuegbarkeit|zuverlassigkeit|zuverlaessigkeit|wahrscheinlichkeit|"
     "disponibilite|fiabilite|probabilite|disponibilidad|confiabilidad|fiabilidad|probabilidad|"
     "disponibilidade|confiabilidade|disponibilita|affidabilita|beschikbaarheid|availibility"},
    {quantity::working, force::with_unit, "up|available|sla|success|survival"},
    {quantity::failing, force::bare, "q|qij|pof|for"},
    {quantity::failing, force::full, netrel::io::headings::q},
    {quantity::failing, force::full,
     "unavail|unrel|forcedoutagerate|efor|eford|nichtverfugbarkeit|unverfugbarkeit|"
     "ausfallwahrscheinlichkeit|indisponibilite|indisponibilidad|indisponibilidade"},
    {quantity::failing, force::with_unit,
     "downtime|outagetime|outage|down|unavailable|failure|fail|saidi|ausfallzeit"},
    {quantity::lifetime, force::full, netrel::io::headings::mtbf},
    {quantity::lifetime, force::full,
     "mtbo|mtbsi|meanuptime|meanlife|timetofailure|timebetweenfailures|timebetweenoutages|"
     "meantimebetweenfailure"},
    {quantity::repair_time, force::full, netrel::io::headings::mttr},
    {quantity::repair_time, force::full,
     "meandowntime|timetorepair|timetorestore|timetorecover|timetorecovery|restorationtime|"
     "restoretime|recoverytime|repairduration|outageduration|failureduration|reparaturzeit|"
     "reparaturdauer|ausfalldauer|tempsdereparation|tiempodereparacion"},
    {quantity::repair_time, force::bare, "mdt|mtrs|ttr|repair"},
    {quantity::failure_rate, force::full,
     "failurerate|failrate|faultrate|outagerate|outrate|hazardrate|breakrate|burstrate|cutrate|"
     "failurefrequency|failurefreq|faultfrequency|outagefrequency|failureintensity|ausfallrate|"
     "ausfallhaufigkeit|tauxdedefaillance|tauxdepanne|tasadefallas|tasadefalla|tasadefallos"},
    {quantity::failure_rate, force::bare, "lambda|\u03BB|fit|fits|fitrate|afr|fpmh"},
    {quantity::failure_rate, force::with_unit,
     "failures|fails|faults|outages|breaks|bursts|cuts|interruptions|incidents|breakdowns|leaks|"
     "trips|saifi|ausfalle|pannes"},
    {quantity::repair_rate, force::full, "repairrate|restorationrate|reparaturrate"},
    {quantity::repair_rate, force::with_unit, "repairs"},
    {quantity::failing, force::suggestion, "risk|hazard|fragility|vulnerability"},
});

/// Letters and loose words that mean a repair only beside a failure rate or an MTBF.
inline constexpr auto companions = std::to_array<quantity_names>({
    {quantity::repair_time, force::bare, "r|duration|downtime|outagetime|outage|ausfallzeit"},
    {quantity::repair_rate, force::bare, "mu|\u03BC"},
});

inline constexpr std::string_view failure_words =
    "f|q|fail|fails|failed|failing|failure|failures|fault|faulty|down|outage|out|off|cut|break|"
    "broken|breakdown|damage|damaged|disruption|disrupted|collapse|dead|unavailable|unavail|"
    "unavailability|downtime|pf|offline|disconnection|disconnected|interruption|interrupted|"
    "blocked|blockage|"
    "closure|loss|lost|removal|removed|rupture|burst|trip|destroyed|inoperable|ausfall|panne|"
    "defaillance|falla|fallo";
inline constexpr std::string_view success_words =
    "up|ok|on|success|successful|work|works|working|survival|survive|survives|operational|"
    "operating|operation|alive|available|availability|reliability|intact|functioning|online|uptime";
inline constexpr std::string_view negations = "no|not|non|never|without|free|doesn";

/// Words that change nothing.
inline constexpr std::string_view filler_words =
    "link|edge|arc|line|branch|pipe|cable|span|segment|section|circuit|fibre|fiber|node|vertex|"
    "site|bus|device|router|switch|station|substation|equipment|component|element|unit|asset|group|"
    "mean|avg|average|est|estimated|expected|actual|measured|observed|steady|state|inherent|total|"
    "of|the|in|as|to|de|being|that|is|number|num|value|data|properties|attributes|attr|attrs|"
    "perm|permanent|forced|calculated|computed|assumed|service|double|float|e|i|ij|rij";

/// Words that make a heading speak of something else, as in `repair cost`.
inline constexpr std::string_view unrelated_words =
    "cost|costs|price|date|zone|id|class|type|mode|source|crew|rank|code|note|notes|comment|"
    "increment|step|error|std|stdev|sd|variance|rain|packet|bit|blocking";

/// Words for what a figure ought to be, as in `target availability`.
inline constexpr std::string_view goal_words =
    "target|required|requirement|goal|objective|sla|slo|contract|min|max|low|high|lower|upper";

} // namespace netrel::detail::io
