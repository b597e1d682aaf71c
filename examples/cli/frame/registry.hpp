#pragma once

#include "arguments.hpp"
#include "inputs.hpp"
#include "limits.hpp"
#include "numbers.hpp"
#include "output.hpp"

#include <algorithm>
#include <concepts>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

// What a unit can add. Entries hold only views and function pointers, to keep start-up quick.
namespace netrel::cli {

struct verb {
  std::string_view name;
  std::string_view summary; ///< One line.
  flag_list (*flags)();     ///< `--json` and `--help` are added to these.
  void (*run)(const arguments&, output&);
  std::string_view details{}; ///< Ends the help: examples, models.
};

struct format {
  std::string_view name;       ///< For `--format`.
  std::string_view extensions; ///< In lower case, as in `.dot|.gv`.
  /// Sets `network::terminals` if the file asks its own question. To give probabilities, fills
  /// `link_data["p"]` or `link_data["q"]`, or both.
  io::network (*read)(const io::text_file&, const arguments&);
  flag_list (*flags)() = nullptr;                 ///< Refused with any other format.
  bool (*recognises)(std::string_view) = nullptr; ///< For a file whose name does not tell.
};

/// What a method of `reliability` is given.
template <Scalar T>
struct task {
  const arguments& args;
  const io::network& net;
  const node_question& asked;
  const io::model<T>& model;
  const options& limits;
};

/// A generic lambda without captures, instantiated for each of the command's scalars.
class solver {
public:
  template <std::default_initializable Lambda>
  solver(Lambda /*lambda*/) {
    std::get<function<long double>>(functions_) = call<Lambda, long double>;
    if constexpr (all_scalars) {
      std::get<function<double>>(functions_) = call<Lambda, double>;
      std::get<function<rational>>(functions_) = call<Lambda, rational>;
    }
  }

  template <CommandScalar T>
  result<T> operator()(const task<T>& job, output& extra) const {
    return std::get<function<T>>(functions_)(job, extra);
  }

private:
  template <Scalar T>
  using function = result<T> (*)(const task<T>&, output&);

  template <std::default_initializable Lambda, Scalar T>
  static result<T> call(const task<T>& job, output& extra) {
    return Lambda()(job, extra);
  }

  std::tuple<function<long double>, function<double>, function<rational>> functions_{};
};

struct method {
  std::string_view name; ///< For `--method`.
  std::string_view summary;
  /// Methods may share a flag. It is refused with a method that does not list it.
  flag_list (*flags)() = nullptr;
  solver solve;
  bool sampled = false;       ///< Its answer is an estimate, and is printed as one.
  bool prints_answer = false; ///< It adds the answer itself, and the verb does not.
};

template <class T>
concept Entry = std::same_as<T, verb> || std::same_as<T, method> || std::same_as<T, format>;

/// Sorted by name.
template <Entry T>
[[nodiscard]] std::vector<T>& registered() {
  static std::vector<T> entries;
  return entries;
}

/// A constant of this type at namespace scope adds its entry before `main` starts.
struct registration {
  explicit registration(const verb& entry) noexcept;
  explicit registration(const method& entry) noexcept;
  explicit registration(const format& entry) noexcept;
};

template <Entry T>
[[nodiscard]] std::string registered_names() {
  std::string names;
  for (const T& entry : registered<T>())
    names += (names.empty() ? "" : ", ") + std::string(entry.name);
  return names;
}

/// The entry that the flag `chooser` named.
template <Entry T>
[[nodiscard]] const T& find_registered(std::string_view name, std::string_view chooser) {
  for (const T& entry : registered<T>())
    if (entry.name == name)
      return entry;
  refuse_value(chooser, name, "one of " + registered_names<T>());
}

template <Entry T>
[[nodiscard]] flag_list flags_of(const T& entry) {
  return entry.flags == nullptr ? flag_list() : entry.flags();
}

template <Entry T>
[[nodiscard]] flag_list registered_flags() {
  flag_list all;
  for (const T& entry : registered<T>())
    all = std::move(all) + flags_of(entry);
  return all;
}

/// By `--format`, or else by the file's name and content.
[[nodiscard]] const format& choose_format(const arguments& args, const io::text_file& file);

/// A flag that only other entries know would be ignored, so it is refused.
template <Entry T>
void refuse_foreign_flags(const arguments& args, const T& chosen, const std::string& chooser) {
  const flag_list own = flags_of(chosen);
  for (const T& other : registered<T>())
    for (const flag& each : flags_of(other))
      if (args.has(each.key()) && std::none_of(own.begin(), own.end(), [&](const flag& mine) {
            return mine.key() == each.key();
          }))
        throw input_error(each.key() + " does not apply to " + chooser + ' ' +
                          std::string(chosen.name) + "; it does to " + std::string(other.name));
}

} // namespace netrel::cli
