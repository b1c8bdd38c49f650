#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <iostream>
#include <sstream>
#include <utility>

namespace rondo::cli {
namespace {

constexpr std::string_view wipe_line = "\r\x1b[K";

// A signal handler can reach nothing but a global.
std::atomic<bool> interrupted = false;

}  // namespace

void print(std::string_view text) {
  if (!(std::cout << text << std::flush)) throw OutsideError("cannot write to standard output; check where it leads");
}

void refuse(std::string_view place, std::string_view complaint) {
  throw InputError(fmt::format("{}: {}", place, complaint));
}

/// By control characters a user's text could command the terminal, so they become blanks.
void inform(std::string_view line) {
  std::string shown(line);
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
  std::cerr << shown + '\n';
}

void complain(std::string_view message) {
  std::string_view lead = "rondo: ";
  std::istringstream lines{std::string(message)};
  for (std::string line; std::getline(lines >> std::ws, line);) inform(line.insert(0, std::exchange(lead, "  ")));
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
  const auto& [cost, unserved, least] = progress;
  std::string text =
      std::isfinite(cost) ? fmt::format("best cost {:.2f}   unserved {}", cost, unserved) : "no plan yet";
  if (progress.lost > 0) text += fmt::format("   visits lost {}", progress.lost);
  if (least) text += fmt::format("   bound {:.2f}", *least);
  if (least && std::isfinite(cost) && unserved == 0 && progress.lost == 0)
    text += fmt::format("   gap {:.2f}%", cost > *least ? 100 * (cost - *least) / cost : 0);
  show(fmt::format("{:.1f} s   {}", elapsed.count(), text));
}

void ProgressLine::show(std::string_view text) const {
  if (on_terminal_) std::cerr << fmt::format("{}{}   (Ctrl-C keeps the best)", wipe_line, text);
}

void ProgressLine::wipe() const {
  if (on_terminal_) std::cerr << wipe_line;
}

}  // namespace rondo::cli
