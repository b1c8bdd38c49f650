#include "server/jobs/child.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <atomic>
#include <cstring>
#include <fstream>

#include "rondo/rondo.hpp"

namespace rondo::server {
namespace {

constexpr int finish_signal = SIGUSR1;

// A signal handler can reach nothing but a global.
std::atomic<bool> has_finish_signal = false;

sigset_t signal_set(std::initializer_list<int> signals) {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : signals) sigaddset(&set, signal);
  return set;
}

/// The socket becomes its standard input. Returns 0, or the number of the error.
int spawn(pid_t& id, std::vector<std::string>& words, const Descriptor& socket) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t index = 0; index < words.size(); ++index) arguments[index] = words[index].data();
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, socket.number(), STDIN_FILENO);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  // Ctrl-C and a service manager signal every process of the server. The job must then be put back, and not fail.
  const sigset_t blocked = signal_set({SIGINT, SIGTERM, finish_signal});
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawn(&id, arguments.front(), &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

}  // namespace

Child::Child(std::vector<std::string> words) {
  std::array ends{-1, -1};
  int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? 0 : errno;
  socket_ = Descriptor(ends[0]);
  const Descriptor far_end(ends[1]);
  if (error == 0) error = spawn(id_, words, far_end);
  if (error != 0)
    throw OutsideError(
        fmt::format("cannot start the search's process: {}; try again, or restart the server", std::strerror(error)));
}

Child::~Child() {
  if (id_ != 0) end();
}

void Child::ask_to_finish() const { kill(id_, finish_signal); }

std::size_t Child::memory() const {
  std::size_t kibibytes = 0;
  std::ifstream status(fmt::format("/proc/{}/status", id_));
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("RssAnon:") || line.starts_with("VmSwap:"))
      kibibytes += std::stoull(line.substr(line.find(':') + 1));
  }
  return kibibytes << 10;
}

/// A process that has begun to exit keeps its own status, whatever signal comes after.
int Child::end() {
  const pid_t id = std::exchange(id_, 0);
  kill(id, SIGKILL);
  int status = 0;
  while (waitpid(id, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

Descriptor become_child() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_NAME, "rondo-search");
  // If the machine runs out of memory, the kernel picks this process and not the server.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  static_cast<void>(std::signal(finish_signal, [](int) { has_finish_signal = true; }));
  const sigset_t awaited = signal_set({finish_signal});
  pthread_sigmask(SIG_UNBLOCK, &awaited, nullptr);
  // Standard input itself stays open until the process exits, so the server never sees an end before the real one.
  return Descriptor(dup(STDIN_FILENO));
}

bool is_asked_to_finish() { return has_finish_signal.load(std::memory_order_relaxed); }

}  // namespace rondo::server
