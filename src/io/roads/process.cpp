#include "io/roads/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "base/error.hpp"

namespace rondo::io {
namespace {

/// Gives -1 if there is no room for another process. Between `fork` and `exec`, nothing may allocate memory.
pid_t launch(std::vector<std::string>& words, const char* log) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t index = 0; index < words.size(); ++index) arguments[index] = words[index].data();
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child != 0) return child;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(127);
  setpgid(0, 0);
  const int output = open(log, O_WRONLY | O_CREAT | O_TRUNC, 0600);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  closefrom(STDERR_FILENO + 1);
  execv(arguments.front(), arguments.data());
  _exit(127);
}

/// The ended process is left for `waitpid`, so that its id cannot pass to another before then.
bool ends_well(pid_t id) {
  siginfo_t end{};
  while (waitid(P_PID, id, &end, WEXITED | WNOWAIT) != 0) {
    if (errno != EINTR) return false;
  }
  return end.si_code == CLD_EXITED && end.si_status == 0;
}

}  // namespace

/// The kernel kills the child when the thread that forked it ends, so a thread of its own forks it and waits for it.
Process::Process(std::vector<std::string> words, const std::filesystem::path& log) {
  const std::string program = words.front();
  std::promise<pid_t> launched;
  std::future<pid_t> id = launched.get_future();
  success_ = std::async(std::launch::async, [words = std::move(words), log, launched = std::move(launched)]() mutable {
    const pid_t child = launch(words, log.c_str());
    launched.set_value(child);
    return child > 0 && ends_well(child);
  });
  id_ = id.get();
  if (id_ < 0) throw OutsideError("cannot start " + program + "; the machine has no room for another process");
}

Process::~Process() {
  if (is_running()) kill(id_, SIGKILL);
  success_.wait();
  waitpid(id_, nullptr, 0);
}

bool Process::is_running() const { return success_.wait_for(std::chrono::seconds(0)) != std::future_status::ready; }

}  // namespace rondo::io
