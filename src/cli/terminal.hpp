// Everything that the program shows, and Ctrl-C.
#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <string_view>

#include "rondo/v1.hpp"

namespace rondo::cli {

using namespace v1;
using Seconds = std::chrono::duration<double>;

/// Throws InputError about a flag or a file.
[[noreturn]] void refuse(std::string_view place, std::string_view complaint);

/// To standard output. Throws OutsideError if that fails.
void print(std::string_view text);
/// One line to standard error.
void inform(std::string_view line);
/// The same after the program's name. The message may have several lines.
void complain(std::string_view message);

/// From now on SIGINT and SIGTERM only make the returned function say yes.
std::function<bool()> catch_interrupts();

/// A progress bar on standard error, which goes once all is done; nothing unless that is a terminal.
void show_bar(std::string_view work, int done, int total);

/// A line on standard error that is rewritten in place; nothing unless that is a terminal.
class ProgressLine {
 public:
  ProgressLine();
  bool shown() const { return on_terminal_; }
  void show(Seconds elapsed, const Progress& progress);
  void show(std::string_view text) const;
  /// Makes room for other output.
  void wipe() const;

 private:
  bool on_terminal_;
  Seconds next_{0};
};

}  // namespace rondo::cli
