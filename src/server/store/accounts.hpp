// The planners and their sessions, and the drivers' links.
#pragma once

#include <deque>
#include <mutex>
#include <optional>

#include "server/store/store.hpp"

namespace rondo::server {

/// Any thread may call it. What it does not take is a Refusal.
class Accounts {
 public:
  explicit Accounts(Store& store) : store_(store) {}

  /// Tells whose session or link has this key.
  Caller find(const std::string& key) const;
  /// A driver's calendar has a key of its own, which opens nothing else.
  Caller find_by_calendar(const std::string& key) const;
  static std::string calendar_key(const std::string& link_key);

  Json planners() const;
  /// `firms` is a list of ids, or null for all. A planner who is there already keeps the password if that is empty,
  /// and otherwise loses every session.
  void set_planner(const std::string& name, const std::string& password, const Json& firms);
  void remove_planner(const std::string& name);
  void admit(const std::string& name, const std::string& firm);

  /// It counts the wrong tries.
  void check_password(const std::string& name, const std::string& password);
  /// Gives the session's key, and when it expires.
  Json open_session(const std::string& name);
  void close_session(const std::string& key);

  /// Gives the names of the drivers who have a link.
  Json links(const std::string& firm) const;
  /// Gives its key. The driver's earlier link no longer works.
  std::string add_link(const std::string& firm, const std::string& driver);
  void remove_link(const std::string& firm, const std::string& driver);

 private:
  void count_try(const std::string& name);

  Store& store_;
  std::mutex mutex_;
  /// These are the times and the names of the recent tries that have not proved right.
  std::deque<std::pair<std::int64_t, std::string>> tries_;
};

}  // namespace rondo::server
