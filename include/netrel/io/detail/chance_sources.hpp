// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/meaning.hpp>
#include <netrel/io/settings.hpp>
#include <netrel/io/table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Which columns of a table give its probabilities. Nothing here depends on the scalar.
namespace netrel::detail::io {

struct read_column {
  const io::column* values = nullptr;
  meaning means{};

  explicit operator bool() const noexcept { return values != nullptr; }
  [[nodiscard]] bool has(std::size_t row) const {
    return values != nullptr && !values->text(row).empty() && !is_missing_value(values->text(row));
  }
  [[nodiscard]] std::string cited() const { return cite(values->name()); }
};

/// One way to a probability: a chance of either sense, or how often it fails and for how long.
struct recipe {
  read_column works{};
  read_column fails{};
  read_column failure{}; ///< An MTBF or a failure rate.
  read_column repair{};  ///< An MTTR or a repair rate; none if a setting gives the time.

  [[nodiscard]] std::vector<const read_column*> columns() const {
    std::vector<const read_column*> all{&works, &fails, &failure, &repair};
    std::erase_if(all, [](const read_column* each) { return !*each; });
    return all;
  }
};

/// A repair time that goes with a rate by length is the links' alone.
[[nodiscard]] inline io::model_settings settings_for_groups(const io::model_settings& settings) {
  return {.repair_hours = settings.failure_rate_per_km.empty() ? settings.repair_hours : ""};
}

/// The settings for the nodes, in the members that hold those for the links.
[[nodiscard]] inline io::model_settings settings_for_nodes(const io::model_settings& settings) {
  const std::array chosen{!settings.node_p.empty(), !settings.node_p_column.empty(),
                          !settings.node_q_column.empty()};
  if (std::count(chosen.begin(), chosen.end(), true) > 1)
    throw input_error("give only one of --node-p, --node-p-column and --node-q-column");
  return {.link_p = settings.node_p,
          .p_column = settings.node_p_column,
          .q_column = settings.node_q_column,
          .repair_hours = settings_for_groups(settings).repair_hours};
}

class chance_sources {
public:
  /// With a `p_column` or a `q_column`, only that counts. Throws `file_error` if it is not there.
  explicit chance_sources(const io::table& data, const io::model_settings& settings = {}) {
    if (!settings.p_column.empty() || !settings.q_column.empty()) {
      take_named(data.named(settings.p_column.empty() ? settings.q_column : settings.p_column),
                 settings.p_column.empty());
      return;
    }
    for (const io::column& each : data.columns())
      if (meaning means = meaning_of(each); means.what != quantity::other && !each.empty())
        unused.push_back({&each, std::move(means)});
    const read_column repair = best_repair(data);
    for (const certainty rank : {certainty::usual, certainty::understood, certainty::doubtful})
      if (rank != certainty::doubtful || recipes.empty())
        add_recipes(rank, repair, !settings.repair_hours.empty());
    std::erase_if(unused, [&](const read_column& each) { return uses(*each.values); });
    for (recipe& each : recipes)
      if (each.failure)
        supply_units(each);
  }

  std::vector<recipe> recipes{};     ///< A row takes the first that it has values for.
  std::vector<read_column> unused{}; ///< The other columns that speak of failures.
  std::optional<file_error> clash{}; ///< Two columns have usual names for the same quantity.

  /// Whether some row has a value in a column that is read, or that has a usual name.
  [[nodiscard]] bool any() const noexcept {
    return !recipes.empty() || std::any_of(unused.begin(), unused.end(), [](const auto& each) {
      return each.means.rank == certainty::usual;
    });
  }

  [[nodiscard]] bool needs_lengths() const noexcept {
    return std::any_of(recipes.begin(), recipes.end(),
                       [](const recipe& each) { return each.failure.means.in.length != 0; });
  }

  [[nodiscard]] bool needs_repair_time() const noexcept {
    return std::any_of(recipes.begin(), recipes.end(),
                       [](const recipe& each) { return each.failure && !each.repair; });
  }

  [[nodiscard]] bool uses(const io::column& values) const {
    return std::any_of(recipes.begin(), recipes.end(), [&](const recipe& each) {
      return each.works.values == &values || each.fails.values == &values ||
             each.failure.values == &values || each.repair.values == &values;
    });
  }

  /// The column with the times or rates of repair, if there is one.
  [[nodiscard]] read_column best_repair(const io::table& data) {
    for (const recipe& each : recipes)
      if (each.repair)
        return each.repair;
    for (const certainty rank : {certainty::usual, certainty::understood, certainty::doubtful})
      for (const quantity what : {quantity::repair_time, quantity::repair_rate})
        if (read_column found = only(what, rank))
          return with_time_unit(std::move(found));
    return companion(data);
  }

private:
  void take_named(const io::column& values, bool as_failing) {
    read_column named{&values, meaning_of(values)};
    const bool fails = as_failing || (named.means.what == quantity::failing &&
                                      named.means.rank != certainty::unusable);
    const bool has_dimension = named.means.in.time != 0 || named.means.in.length != 0;
    named.means.foreign = named.means.foreign || (named.means.what != quantity::other &&
                                                  (has_dimension || named.means.misfit));
    if (has_dimension)
      named.means.in = values.unit() == "%" ? unit{{1, 1, -2}, 0, 0, true} : unit{};
    named.means.what = fails ? quantity::failing : quantity::working;
    named.means.rank = certainty::usual;
    recipes.push_back(fails ? recipe{.fails = named} : recipe{.works = named});
  }

  /// The one column of this quantity and rank. Where there are two, neither is taken.
  [[nodiscard]] read_column only(quantity what, certainty rank) {
    const auto fits = [&](const read_column& each) {
      return each.means.what == what && each.means.rank == rank;
    };
    const auto first = std::find_if(unused.begin(), unused.end(), fits);
    if (first == unused.end())
      return {};
    const auto second = std::find_if(first + 1, unused.end(), fits);
    if (second == unused.end())
      return *first;
    if (rank == certainty::usual)
      clash.emplace(first->values->file(), 0,
                    "the columns " + first->cited() + " and " + second->cited() +
                        " mean the same; rename one");
    return {};
  }

  /// `Downtime (h)` may be that of one failure or of a year, so it is only doubtfully the former.
  [[nodiscard]] read_column companion(const io::table& data) const {
    if (std::none_of(unused.begin(), unused.end(), [](const read_column& each) {
          return each.means.what == quantity::lifetime || each.means.what == quantity::failure_rate;
        }))
      return {};
    const bool has_reactance = data.has("x"); // then a plain R is a resistance
    for (const io::column& each : data.columns())
      if (meaning means = meaning_of(each, companions);
          means.rank == certainty::understood && !each.empty() &&
          !(has_reactance && each.is_named("r") && !means.in.given)) {
        if (!each.is_named("r|mu") && means.what == quantity::repair_time)
          means.rank = certainty::doubtful;
        return with_time_unit({&each, std::move(means)});
      }
    return {};
  }

  void add_recipes(certainty rank, const read_column& repair, bool has_repair_setting) {
    if (recipe chances{only(quantity::working, rank), only(quantity::failing, rank)};
        chances.works || chances.fails)
      recipes.push_back(std::move(chances));
    if (!repair && !has_repair_setting)
      return;
    for (const certainty own : {certainty::usual, certainty::understood, certainty::doubtful})
      for (const quantity what : {quantity::lifetime, quantity::failure_rate})
        if (read_column failure = only(what, own);
            failure && std::max(own, repair ? repair.means.rank : own) == rank)
          recipes.push_back({.failure = with_time_unit(std::move(failure)), .repair = repair});
  }

  /// Without a unit, a time is in hours and a rate is one an hour.
  static read_column with_time_unit(read_column found) {
    const quantity what = found.means.what;
    unit& in = found.means.in;
    if (in.given)
      return found;
    in.time = what == quantity::lifetime || what == quantity::repair_time ? 1 : -1;
    if (const auto terms = terms_of(found.values->first_text()); !terms.empty() && in.time < 0)
      in.length = terms.front().in.length;
    return found;
  }

  /// A rate without a unit is taken in that of the other rate, or else by its size.
  static void supply_units(recipe& times) {
    constexpr double most_an_hour = 1e-3; // nine failures a year
    meaning& failure = times.failure.means;
    meaning& repair = times.repair.means;
    if (repair.what == quantity::repair_rate && failure.what == quantity::failure_rate) {
      if (!failure.in.given && repair.in.given)
        failure.in.size = repair.in.size;
      else if (!repair.in.given && failure.in.length == 0)
        repair.in.size = failure.in.size;
    } else if (failure.what == quantity::failure_rate && !failure.in.given) {
      for (const std::size_t row : times.failure.values->rows())
        if (times.failure.values->rough(row).value_or(0) >= most_an_hour)
          failure.in.size = {1, hours_a_year};
    }
  }
};

[[nodiscard]] inline bool is_chance(const io::column& values) {
  const meaning means = meaning_of(values);
  return means.is_chance() && means.rank != certainty::unusable && means.in.size.above == 1 &&
         means.in.size.below == 1;
}

/// Whether a column gives a probability, or half of one.
[[nodiscard]] inline bool gives_probability(const io::column& values) {
  return meaning_of(values).rank != certainty::unusable;
}

} // namespace netrel::detail::io
