#include "server/jobs/search.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

#include <cmath>
#include <cstring>
#include <thread>

#include "server/jobs/channel.hpp"
#include "server/jobs/child.hpp"
#include "server/jobs/figures.hpp"
#include "server/jobs/order.hpp"

// The process sends its version. The server then sends the task as JSON, the problem, the old plan and its sheets. The
// process answers with JSON for each step of progress, and at last with an error, or with the plan's figures and the
// plan.

namespace rondo::server {
namespace {

std::string cause_of_end(int status) {
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
    return "the search was killed from outside, as happens when the machine runs out of memory; use fewer threads or "
           "workers, or split the problem";
  const std::string how = WIFSIGNALED(status)
                              ? fmt::format("signal {}, {}", WTERMSIG(status), strsignal(WTERMSIG(status)))
                              : fmt::format("exit status {}", WEXITSTATUS(status));
  return fmt::format("the search crashed ({}); try another seed, and report this fault with the job's file", how);
}

Found await_plan(const Channel& channel, Run* run) {
  for (;;) {
    const Json news = Json::parse(channel.receive());
    if (news.contains("bad_input")) throw InputError(news["bad_input"].get<std::string>());
    if (news.contains("failure")) throw SearchFailure(news["failure"].get<std::string>());
    if (news.contains("figures")) return {news["details"], news["figures"], channel.receive()};
    if (run != nullptr) run->note({news["cost"], news["unserved"], std::nullopt, news["lost"]});
  }
}

/// Without a run, it is a trial.
Found run_task(const Config& config, Task task, Run* run) {
  std::vector<std::string> words = config.program;
  words.emplace_back(search_command);
  Child child(std::move(words));
  bool is_ending = false;
  // The limit is on memory in use. One on addresses would count the threads' unused stacks and heaps too.
  const Channel channel(child.take_socket(), [&] {
    if (run != nullptr && run->should_end() && !std::exchange(is_ending, true)) child.ask_to_finish();
    if (child.memory() > config.memory_bytes)
      throw SearchFailure(
          fmt::format("the search needed more than its limit of {} MiB of memory; use fewer threads, "
                      "split the problem, or start the server with a higher --memory",
                      config.memory_bytes >> 20));
  });
  try {
    // A process that has said this much is sure to end with the server.
    if (channel.receive() != version())
      throw SearchFailure("another version of Rondo has been installed since the server started; restart the server");
    const int threads = std::max(1, static_cast<int>(std::thread::hardware_concurrency()) / config.workers);
    channel.send(to_text({{"flags", flags_as_json(task.flags)},
                          {"warnings", task.warnings},
                          {"threads", threads},
                          {"is_trial", run == nullptr}}));
    channel.send(std::exchange(task.problem, {}));
    channel.send(std::exchange(task.old.plan, {}));
    channel.send(std::exchange(task.old.sheets, {}));
    return await_plan(channel, run);
  } catch (const Channel::Closed&) {
    throw SearchFailure(cause_of_end(child.end()));
  }
}

void plan_task(const Channel& channel, const Json& task, std::string packed, Forerunner old) {
  const Problem problem = Problem::unpack(std::move(packed));
  Options options = options_for(read_order(task["flags"].get<Flags>(), {}), problem, std::move(old));
  if (options.threads == 0) options.threads = task["threads"];
  options.cancelled = is_asked_to_finish;
  options.progress = [&, last = std::optional<std::tuple<double, int, int>>()](const Progress& progress) mutable {
    const std::tuple now(progress.cost, progress.unserved, progress.lost);
    if (std::isfinite(progress.cost) && std::exchange(last, now) != now)
      channel.send(to_text({{"cost", progress.cost}, {"unserved", progress.unserved}, {"lost", progress.lost}}));
  };
  if (task["is_trial"]) {
    options.time = 0;
    options.threads = 1;
    options.cancelled = [] { return true; };
    solve(problem, options);
    channel.send(to_text({{"details", nullptr}, {"figures", nullptr}}));
    return channel.send({});
  }
  const Plan plan = solve(problem, options);
  const std::string text = plan.format("json");
  channel.send(
      to_text({{"details", details_of(task["warnings"], problem, plan)}, {"figures", figures_of(problem, plan)}}));
  channel.send(text);
}

}  // namespace

Found search(const Config& config, Task task, Run& run) {
  run.begin_search();
  return run_task(config, std::move(task), &run);
}

std::string cause_of_failure(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) == nullptr) return error.what();
  return "the server ran out of memory; split the problem, or use a machine with more";
}

void try_search(const Config& config, Task task) try {
  run_task(config, std::move(task), nullptr);
} catch (const SearchFailure&) {
  // That says nothing against the request. If the job fails in the same way, it keeps the message.
}

void answer_task() {
  const Channel channel(become_child(), nullptr);
  channel.send(version());
  const Json task = Json::parse(channel.receive());
  try {
    std::string problem = channel.receive();
    plan_task(channel, task, std::move(problem), {channel.receive(), channel.receive()});
  } catch (const InputError& error) {
    channel.send(to_text({{"bad_input", error.what()}}));
  } catch (const std::bad_alloc&) {
    channel.send(to_text({{"failure", "the search ran out of memory; use fewer threads, or a machine with more"}}));
  } catch (const std::exception& error) {
    channel.send(to_text({{"failure", error.what()}}));
  }
}

}  // namespace rondo::server
