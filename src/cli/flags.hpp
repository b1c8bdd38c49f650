// The kinds of flags, and the groups of them that several commands take.
#pragma once

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "text/text.hpp"

namespace rondo::cli {

/// CLI11's own conversions let "nan" through, and wrap "-1" around.
template <class Number>
CLI::Option* add_number(CLI::App& command, const std::string& flag, const std::string& help, Number least, Number most,
                        std::function<void(Number)> store) {
  const auto parse = [=](const std::string& text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !(value >= least && value <= most)) {
      throw InputError(flag, fmt::format("found {}; write a {}number from {} to {}", in_quotes(text),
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

/// Takes a word from the list, and stores its index.
template <class Kind, class Target>
void add_choice(CLI::App& command, const char* flag, const char* help, std::span<const std::string_view> names,
                Target& target) {
  const std::vector<std::string> words(names.begin(), names.end());
  const auto store = [words, &target](const std::string& word) {
    target = static_cast<Kind>(std::ranges::find(words, word) - words.begin());
  };
  command.add_option_function<std::string>(flag, store, help)->check(CLI::IsMember(words));
}

/// All but --set.
void add_problem_flags(CLI::App& command, io::Overrides& overrides);
void add_model_flags(CLI::App& command, compact::Choices& choices);
void add_effort_flags(CLI::App& command, SolveOptions& options);
void add_replan_flags(CLI::App& command, Arguments& arguments);
/// All but the numbers of days.
void add_roll_flags(CLI::App& command, RollOptions& rolling);

}  // namespace rondo::cli
