// Leads a request past the guard to its route, and gives each failure its status.
#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>

#include "server/http/connection.hpp"
#include "server/routes/routes.hpp"

namespace rondo::server {

class Dispatcher {
 public:
  explicit Dispatcher(Site& site) : site_(site) {}

  /// Any thread may call it. Throws Refusal.
  Reply answer(const Arrival& arrival);

 private:
  /// Lets so many threads in at a time. It is a lock that several may hold.
  class Gate {
   public:
    explicit Gate(int room) : room_(room) {}

    bool try_lock();
    void lock();
    void unlock();

   private:
    std::mutex mutex_;
    std::condition_variable freed_;
    int room_;
  };

  static constexpr int heavy_requests_served_at_once = 4;

  std::optional<Reply> public_file(const std::string& path) const;
  Caller identify(const std::string& authorization) const;
  Reply route(const Arrival& arrival);

  Site& site_;
  Gate places_{limits::heavy_requests};
  Gate turns_{heavy_requests_served_at_once};
};

}  // namespace rondo::server
