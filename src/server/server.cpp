#include "server/server.hpp"

#include <fmt/core.h>

#include "server/http/listener.hpp"
#include "server/routes/dispatcher.hpp"
#include "server/store/backup.hpp"

namespace rondo::server {
namespace {

std::string address_of(const std::string& host, int port) {
  if (host == "0.0.0.0" || host == "::") return address_of(host == "::" ? "::1" : "127.0.0.1", port);
  return host.find(':') == std::string::npos ? fmt::format("http://{}:{}", host, port)
                                             : fmt::format("http://[{}]:{}", host, port);
}

}  // namespace

void serve(const Config& config, const std::function<void(const Entrance&)>& on_ready,
           const std::function<bool()>& interrupted) {
  Site site(config);
  Dispatcher dispatcher(site);
  const Listener listener(config.host, config.port);
  const std::string address = address_of(config.host, listener.port());
  on_ready({address, address + "/#token=" + site.token, address + "/#ticket=" + site.guard.issue_ticket()});
  listener.run([&](const Arrival& arrival) { return dispatcher.answer(arrival); }, interrupted);
}

std::string back_up(const std::filesystem::path& data, const std::filesystem::path& target) {
  return copy_database(data, target);
}

void search_for_server() { answer_task(); }

}  // namespace rondo::server
