#include "cli/manual.hpp"

#include <fmt/core.h>

#include "rondo/v1.hpp"

namespace rondo::cli {
namespace {

std::vector<const CLI::App*> commands_of(const CLI::App& app) {
  return app.get_subcommands([](const CLI::App* command) { return !command->get_group().empty(); });
}

std::string roff(const std::string& text) {
  std::string escaped;
  for (const char letter : text) escaped += letter == '\\' ? "\\e" : letter == '-' ? "\\-" : std::string(1, letter);
  return escaped;
}

void describe_command(const CLI::App& command, const std::string& name, std::string& page) {
  page += fmt::format(".SS {}\n{}.\n", roff(name), roff(command.get_description()));
  for (const CLI::Option* option :
       command.get_options([&](const CLI::Option* own) { return own != command.get_help_ptr(); }))
    page +=
        fmt::format(".TP\n\\fB{}\\fR {}\n\\&{}\n", roff(option->get_name(true, true)),
                    option->get_expected() > 0 ? roff(option->get_type_name()) : "", roff(option->get_description()));
  if (!command.get_footer().empty()) page += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command.get_footer()));
  for (const CLI::App* kind : commands_of(command)) describe_command(*kind, name + ' ' + kind->get_name(), page);
}

/// Its commands, its flags, and those of its commands.
std::string words_of(const CLI::App& command, bool deep) {
  std::string words;
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) words += " --" + name;
  }
  for (const CLI::App* kind : commands_of(command))
    words += ' ' + kind->get_name() + (deep ? words_of(*kind, true) : "");
  return words;
}

}  // namespace

std::string manual_page(const CLI::App& app) {
  std::string page = fmt::format(
      ".TH RONDO 1 \"\" \"rondo {}\"\n.SH NAME\nrondo \\- plan recurring visits\n.SH SYNOPSIS\n.B rondo\nCOMMAND "
      "[OPTIONS]\n"
      ".SH DESCRIPTION\n{}\n.PP\n.nf\n{}\n.fi\n.SH COMMANDS\n",
      v1::version(), roff(app.get_description()), roff(app.get_footer()));
  for (const CLI::App* command : commands_of(app)) describe_command(*command, "rondo " + command->get_name(), page);
  return page;
}

std::string bash_completion(const CLI::App& app) {
  std::string script = "_rondo() {\n  local words\n  case $COMP_CWORD:${COMP_WORDS[1]}:$2 in\n";
  script += fmt::format("    1:*) words='{}' ;;\n", words_of(app, false));
  // Where a word is no flag and no kind, the shell offers files.
  for (const CLI::App* command : commands_of(app))
    script +=
        fmt::format("    *:{0}:-*{1}) words='{2}' ;;\n", command->get_name(),
                    commands_of(*command).empty() ? "" : "|2:" + command->get_name() + ":*", words_of(*command, true));
  return script +
         "  esac\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\ncomplete -o default -F _rondo "
         "rondo\n";
}

}  // namespace rondo::cli
