// The kinds of flags, and the groups of them that several commands take.
#pragma once

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "cli/commands.hpp"

namespace rondo::cli {

/// CLI11's own conversions let "nan" through, and wrap "-1" around.
template <class Number>
CLI::Option* add_number(CLI::App& command, const std::string& flag, const std::string& help, Number least, Number most,
                        const std::function<void(Number)>& store) {
  const auto parse = [=](const std::string& text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !(value >= least && value <= most)) {
      refuse(flag, fmt::format("found \"{}\"; write a {}number from {} to {}", text,
                               std::is_integral_v<Number> ? "whole " : "", least, most));
    }
    store(value);
  };
  return command.add_option_function<std::string>(flag, parse, help)->type_name("N");
}

/// An option that takes one value each time, and may be repeated.
inline CLI::Option* add_repeated(CLI::App& command, const char* flag, std::vector<std::string>& values,
                                 const char* type, const char* help) {
  return command.add_option(flag, values, help)->type_name(type)->expected(1)->allow_extra_args(false)->take_all();
}

/// An option that takes one of the `choices` of the field that the flag is named after.
CLI::Option* add_choice(CLI::App& command, const char* flag, const char* help, std::string& target);
/// An option whose value goes to `Settings::flags` as it is.
CLI::Option* add_setting(CLI::App& command, const std::string& name, const char* type, const char* help,
                         Settings& settings);

/// All but --set.
void add_problem_flags(CLI::App& command, Settings& settings);
/// These name a map, a road server or a geocoder, which then show their progress on standard error.
void add_service_flags(CLI::App& command, Settings& settings);
void add_model_flags(CLI::App& command, Options& options);
void add_effort_flags(CLI::App& command, Options& options);
/// With `limits`, --max-changes takes several values.
void add_replan_flags(CLI::App& command, Arguments& arguments, std::vector<std::string>* limits = nullptr);
/// All but the numbers of days.
void add_roll_flags(CLI::App& command, Rolling& rolling);

}  // namespace rondo::cli
