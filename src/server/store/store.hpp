// The jobs and their plans, on disk. Every change is whole and durable when its call returns.
#pragma once

#include <cstdio>
#include <mutex>
#include <optional>

#include "server/data/message.hpp"
#include "server/store/database.hpp"

namespace rondo::server {

struct Job {
  std::string id;
  /// In UTC, as ISO 8601 has it.
  std::string created = {};
  /// "queued", "running", "done" or "failed".
  std::string state = {};
  bool is_stopped = false;
  /// Whether it was planned while the server had roads.
  bool is_on_roads = false;
  /// Why it failed.
  std::string message = {};
  /// What is known of its problem when it is accepted, in a few values.
  Json facts = {};
  /// The figures of its plan, as last edited.
  Json figures = {};
  /// These are left out of a list of jobs. The details are what is known once it has been planned.
  Flags flags = {};
  Json details = {};
  Json notes = {};
  /// It is another number after every edit, and 0 while there is no plan.
  std::int64_t revision = 0;
  std::int64_t edits = 0;
};

/// A plan as it was made, or after one more edit.
struct Revision {
  Json figures;
  Json notes;
  /// Empty if only the notes have changed.
  std::string plan;
};

/// Any thread may call it. A job that is not there is a Refusal with 404.
class Store {
 public:
  /// Makes the folder and the database if need be, and queues again what was running. Throws InputError if the folder
  /// is another server's, or its database is not one that this version knows.
  explicit Store(const std::filesystem::path& folder);

  /// It is made up on the first call.
  std::string token();

  /// Throws Refusal if the queue is full. So does `add`.
  void require_room() const;
  void add(const Job& job, const std::string& source, const std::string& old_plan);
  Job find(const std::string& id) const;
  /// The newest first, from the one after the job `before`, if that is not empty.
  std::vector<Job> list(const std::string& before, int most) const;
  /// `kind` is "source", "old_plan", or "problem" for the JSON that was planned. Empty if the job has no such file.
  std::string file(const std::string& id, const char* kind) const;
  /// The plan as it was at this revision.
  std::string plan(const Job& job) const;

  /// Marks the next job as running. One that has been stopped goes first, since it will take no time.
  std::optional<std::string> take_next();
  void put_back(const std::string& id);
  void finish(const Job& job, const std::string& problem, const Revision& first);
  void fail(const std::string& id, const std::string& message);
  void mark_stopped(const std::string& id);
  void remove(const std::string& id);

  /// Both throw Refusal if the job's revision is no longer the last.
  void add_edit(const Job& job, const Revision& revision);
  void undo_edit(const Job& job);

 private:
  /// Runs `work` in one transaction.
  template <class Work>
  void write(const Work& work);

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_;
  /// Each read has a connection of its own, so that none waits for a write.
  std::optional<Database> writer_;
  std::mutex mutex_;
};

}  // namespace rondo::server
