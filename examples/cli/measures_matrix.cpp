#include "measures.hpp"

#include <netrel/io/escape.hpp>
#include <netrel/measures/all_pairs.hpp>
#include <netrel/measures/matrices.hpp>
#include <netrel/measures/reliability.hpp>

#include <algorithm>
#include <array>
#include <functional>

namespace netrel::cli {
namespace matrix_parts {

/// The first six are in the order of `pair_measure`, and so are the three kinds of routes.
constexpr std::array<std::string_view, 18> names{"shortest-delay",
                                                 "hops",
                                                 "most-reliable-path",
                                                 "max-throughput",
                                                 "link-independent-paths",
                                                 "node-independent-paths",
                                                 "delay-routes",
                                                 "hop-routes",
                                                 "reliable-routes",
                                                 "reliability",
                                                 "adjacency",
                                                 "connection",
                                                 "reachability",
                                                 "incidence",
                                                 "circuits",
                                                 "fundamental-circuits",
                                                 "cut-sets",
                                                 "fundamental-cut-sets"};
constexpr std::ptrdiff_t first_routes = 6;
constexpr std::ptrdiff_t past_routes = 9;

/// What a matrix's rows or columns stand for.
enum class axis { nodes, links, numbers };

class printer {
public:
  printer(output& out, const io::network& file, allowance& allowed, bool as_json)
      : out_(&out), file_(&file), allowed_(&allowed), as_json_(as_json) {}

  template <std::copyable Value>
  json operator()(const dense_matrix<Value>& matrix, axis down = axis::nodes,
                  axis across = axis::nodes) const {
    return show(matrix.rows(), matrix.columns(), sizeof(Value), down, across,
                [&](std::size_t i, std::size_t j) { return cell(matrix(i, j)); });
  }

  json operator()(const pairs_result<io::network, long double>& pairs) const {
    return show(pairs.sources.size(), pairs.sinks.size(), sizeof(pair_value<long double>),
                axis::nodes, axis::nodes,
                [&](std::size_t i, std::size_t j) { return cell(pairs.at(i, j)); });
  }

private:
  using cell_text = std::function<std::string(std::size_t, std::size_t)>;

  [[nodiscard]] json show(std::size_t rows, std::size_t columns, std::size_t cell_bytes, axis down,
                          axis across, const cell_text& text_at) const {
    constexpr std::size_t copies = 4; // the rows, and the one text that they are joined into
    const std::string task = "printing the matrix";
    allowed_->hold(task, rows * columns * cell_bytes);
    const auto counted = [&](std::size_t i, std::size_t j) {
      std::string text = text_at(i, j);
      allowed_->hold(task, copies * (text.size() + 2));
      return text;
    };
    if (as_json_)
      return in_json(rows, columns, counted);
    print(rows, columns, down, across, counted);
    return {};
  }

  [[nodiscard]] std::string cell(const json& value, const std::string& shown) const {
    std::string text;
    value.write(text);
    return as_json_ ? text : shown;
  }
  [[nodiscard]] static std::string cell(int value) { return std::to_string(value); }
  [[nodiscard]] std::string cell(const std::optional<long double>& value) const {
    return cell(value, value ? readable(*value) : "-");
  }
  [[nodiscard]] std::string cell(const std::optional<std::size_t>& node) const {
    return node ? cell(file_->id(*node), file_->label(*node)) : cell(json(), "-");
  }
  /// Bounds are a pair in JSON, so that nobody takes them for a value.
  [[nodiscard]] std::string cell(const pair_value<long double>& pair) const {
    const long double lower = std::max(0.0L, pair.reliability - pair.uncertainty);
    const long double upper = std::min(1.0L, pair.reliability + pair.uncertainty);
    if (lower == upper)
      return cell(lower, readable(lower, 10));
    return cell(std::vector{number(lower, rounding::down), number(upper, rounding::up)},
                readable(lower, 10, rounding::down) + ".." + readable(upper, 10, rounding::up));
  }

  /// Each row is one piece of text, since a large matrix has millions of cells.
  [[nodiscard]] static json in_json(std::size_t rows, std::size_t columns,
                                    const cell_text& text_at) {
    json all = json::array();
    for (std::size_t i = 0; i < rows; ++i) {
      std::string row = "[";
      for (std::size_t j = 0; j < columns; ++j)
        row += (j == 0 ? "" : ", ") + text_at(i, j);
      all.push_back(json::literal(row + "]"));
    }
    return all;
  }

  [[nodiscard]] std::string heading(axis kind, std::size_t i) const {
    if (kind == axis::numbers)
      return std::to_string(i + 1);
    return kind == axis::nodes ? file_->label(i) : file_->label(file_->links()[i]);
  }

  /// One that no terminal is wide enough for is printed as CSV.
  void print(std::size_t rows, std::size_t columns, axis down, axis across,
             const cell_text& text_at) const {
    constexpr std::size_t widest_table = 40;
    std::vector<std::vector<std::string>> table;
    for (std::size_t i = 0; i <= rows; ++i) {
      std::vector<std::string> row{i == 0 ? "" : heading(down, i - 1)};
      for (std::size_t j = 0; j < columns; ++j)
        row.push_back(i == 0 ? heading(across, j) : text_at(i - 1, j));
      if (columns <= widest_table) {
        table.push_back(std::move(row));
        continue;
      }
      std::string line;
      for (const std::string& text : row)
        line += (&text == row.data() ? "" : ",") + (text == "-" ? "" : io::quote_csv(text));
      out_->line(line);
    }
    out_->table(table);
  }

  output* out_;
  const io::network* file_;
  allowance* allowed_;
  bool as_json_;
};

json print_one(const printer& print, const std::string& name, const arguments& args,
               const file_measures& now, const options& allowed) {
  const std::ptrdiff_t place = std::find(names.begin(), names.end(), name) - names.begin();
  if (place < first_routes)
    return print(measure_matrix(now, static_cast<pair_measure>(place), allowed));
  if (place < past_routes)
    return print(routing_matrix(now, static_cast<pair_measure>(place - first_routes), allowed));
  if (name == "reliability")
    return print(all_pairs(now, allowed, {.max_hops = args.count("--max-hops")}));
  if (name == "adjacency")
    return print(adjacency_matrix_of(now, allowed));
  if (name == "connection")
    return print(connection_matrix_of(now, allowed));
  if (name == "reachability")
    return print(reachability_matrix_of(now, args.count("--max-hops"), allowed));
  if (name == "incidence")
    return print(incidence_matrix_of(now, allowed), axis::nodes, axis::links);
  const auto rows = name.starts_with("fundamental") ? matrix_rows::fundamental : matrix_rows::all;
  return print(name.ends_with("circuits") ? circuit_matrix_of(now, rows, allowed)
                                          : cut_set_matrix_of(now, rows, allowed),
               axis::numbers, axis::links);
}

std::string listed(std::string_view every_fourth) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i)
    text.append(i == 0 ? "" : ",").append(i % 4 == 0 ? every_fourth : " ").append(names[i]);
  return text;
}

void check(const std::string& name, const arguments& args, const io::network& file,
           const file_measures& now) {
  if (std::find(names.begin(), names.end(), name) == names.end())
    refuse_value("--matrix", name, "one of" + listed(" "));
  if (name.find("reliab") != std::string::npos && !has_probabilities(args, file))
    throw input_error("--matrix " + name + " needs the links' probabilities; see --link-p");
  if ((name.find("delay") != std::string::npos ||
       (name == "max-throughput" && !now.has_capacities())) &&
      !now.has_delays())
    throw input_error("--matrix " + name + " needs delays; name their column with --delay-column");
  if (args.has("--max-hops") && name != "reachability" && name != "reliability")
    throw input_error("of the matrices, only reachability and reliability take --max-hops");
}

} // namespace matrix_parts

flag_list matrix_flags() {
  return under("Matrices", {{"--matrix", "NAME[,NAME...]",
                             "Print these in place of the measures:" + matrix_parts::listed("\n  "),
                             "", true}});
}

json print_matrices(output& out, const arguments& args, const io::network& file,
                    const file_measures& now, allowance& allowed) {
  const std::vector<std::string> wanted = args.list("--matrix");
  for (const std::string& name : wanted)
    matrix_parts::check(name, args, file, now);
  const matrix_parts::printer print(out, file, allowed, args.has("--json"));
  json matrices = json::object();
  for (const std::string& name : wanted) {
    if (&name != wanted.data())
      out.line();
    if (wanted.size() > 1)
      out.line(name);
    std::string key = name;
    std::replace(key.begin(), key.end(), '-', '_');
    // Only the reliabilities use up what they are given, and they must leave time to be printed.
    const double share = name == "reliability" ? 0.5 : 1;
    matrices[key] = matrix_parts::print_one(print, name, args, now, allowed.rest(share));
  }
  return matrices;
}

} // namespace netrel::cli
