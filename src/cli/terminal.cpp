#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>
#include <utility>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::cli {
namespace {

constexpr std::string_view wipe_line = "\r\x1b[K";

// A signal handler can reach nothing but a global.
std::atomic<bool> interrupted = false;

}  // namespace

void print(std::string_view text) {
  if (!(std::cout << text << std::flush)) throw OutsideError("cannot write to standard output; check where it leads");
}

void inform(std::string_view line) { std::cerr << printable(line) + '\n'; }

void complain(std::string_view message) {
  std::string_view lead = "rondo: ";
  for (const std::string_view line : split(message, "\n")) inform(std::string(std::exchange(lead, "  ")).append(line));
}

std::string printable(std::string_view text) {
  std::string shown(text);
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
  return shown;
}

std::function<bool()> catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM}) {
    static_cast<void>(std::signal(signal, [](int) { interrupted = true; }));
  }
  return [] { return interrupted.load(std::memory_order_relaxed); };
}

void show_bar(std::string_view work, int done, int total) {
  constexpr int width = 30;
  if (isatty(STDERR_FILENO) == 0) return;
  std::cerr << wipe_line;
  if (done < total)
    std::cerr << fmt::format("{} [{:<{}}] {} of {}", work, std::string(width * done / total, '#'), width, done, total);
}

ProgressLine::ProgressLine() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressLine::show(Seconds elapsed, const Progress& progress) {
  if (!on_terminal_ || elapsed < next_) return;
  next_ = elapsed + Seconds(0.1);
  std::string text = progress.cost < Cost::unlimited()
                         ? fmt::format("best cost {:.2f}   unserved {}", progress.cost.value(), progress.unserved)
                         : "no plan yet";
  if (progress.lower_bound) text += fmt::format("   bound {:.2f}", progress.lower_bound->value());
  if (progress.lower_bound && progress.cost < Cost::unlimited() && progress.unserved == 0)
    text += fmt::format("   gap {:.2f}%", 100 * gap_between(progress.cost, *progress.lower_bound));
  show(fmt::format("{:.1f} s   {}", elapsed.count(), text));
}

void ProgressLine::show(std::string_view text) const {
  if (on_terminal_) std::cerr << fmt::format("{}{}   (Ctrl-C keeps the best)", wipe_line, text);
}

void ProgressLine::clear() {
  if (on_terminal_) std::cerr << wipe_line;
  on_terminal_ = false;
}

}  // namespace rondo::cli
