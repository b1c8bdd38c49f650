// The jobs and their plans, on disk. Every change is whole and durable when its call returns.
#pragma once

#include <optional>

#include "server/store/rows.hpp"
#include "server/store/writer.hpp"

namespace rondo::server {

/// A plan as it was made, or after one more edit.
struct Revision {
  Json figures;
  Json notes;
  /// Empty if only the notes have changed.
  std::string plan;
};

/// Any thread may call it. A job that is not there is a Refusal with 404, and what cannot be read is Damage.
class Store {
 public:
  /// Makes the folder and the database if need be, and queues again what was running. Throws InputError if the folder
  /// is another server's, or its database is not one that this version knows.
  explicit Store(const std::filesystem::path& folder);

  /// The firms and the accounts are in the same database. All reads of a snapshot see it as it was at the first.
  Database snapshot() const;
  Writer& writer() { return writer_; }

  /// It is made up on the first call.
  std::string token();

  /// Throws Refusal if the queue is full. So does `add`.
  void require_room() const;
  void add(const Job& job, const std::string& source, const Forerunner& old);
  Job find(const std::string& id) const;
  /// The newest first, from the one after the job `before`, if that is not empty.
  std::vector<Job> list(const std::string& before, int most) const;
  /// `kind` is "source", "problem" for the JSON that was planned, or "old_plan" or "sheets", which can be empty.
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
  /// Does the work for the number of each job in this state, in their order, until it says that it is done. Each job
  /// has a transaction of its own, so that a damaged one is passed over.
  void change_each(const char* state, const std::function<bool(const Database&, std::int64_t number)>& work);

  std::filesystem::path path_;
  Descriptor lock_;
  /// Each read has a connection of its own, so that none waits for a write.
  Writer writer_;
};

}  // namespace rondo::server
