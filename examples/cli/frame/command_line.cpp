// The one unit that includes CLI11.
#include "command_line.hpp"

#include <netrel/core/errors.hpp>
#include <netrel/io/file.hpp>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>

namespace netrel::cli {
namespace {

CLI::Option* declare(CLI::App& app, const flag& wanted) {
  CLI::Option* option = nullptr;
  if (!wanted.name.starts_with('-'))
    return app.add_option(wanted.name)->description(wanted.help)->required();
  if (wanted.value.empty()) {
    option = app.add_flag(wanted.name)->disable_flag_override();
  } else {
    option = app.add_option(wanted.name)->option_text(wanted.value);
    option->multi_option_policy(wanted.repeats ? CLI::MultiOptionPolicy::TakeAll
                                               : CLI::MultiOptionPolicy::Throw);
  }
  return option->description(wanted.help)
      ->group(wanted.heading.empty() ? "Options" : wanted.heading);
}

} // namespace

std::optional<arguments> parse_command_line(const usage& command, std::vector<std::string> words) {
  CLI::App app(command.summary, command.name);
  app.footer(command.details);
  app.get_formatter()->column_width(32);
  std::vector<CLI::Option*> declared;
  declared.reserve(command.flags.size());
  for (const flag& each : command.flags)
    declared.push_back(declare(app, each));
  try {
    std::reverse(words.begin(), words.end());
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    io::write_file("-", app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& cause) {
    throw input_error(cause.what() + ("; see " + command.name + " --help"));
  }

  arguments args;
  for (std::size_t i = 0; i < declared.size(); ++i) {
    const flag& each = command.flags[i];
    const std::vector<std::string>& values = declared[i]->results();
    if (values.size() > 1 && !each.repeats && !each.value.empty())
      throw input_error(each.key() + " is given more than once");
    if (std::find(values.begin(), values.end(), "") != values.end())
      throw input_error(each.key() + " is given an empty value");
    if (!values.empty())
      args.add(each.key(), values);
  }
  return args;
}

} // namespace netrel::cli
