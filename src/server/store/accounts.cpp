#include "server/store/accounts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/data/config.hpp"
#include "server/data/dates.hpp"
#include "server/data/secrets.hpp"

namespace rondo::server {
namespace {

constexpr std::size_t longest_name = 100;
constexpr std::size_t shortest_password = 10;
constexpr std::size_t longest_password = 1'000;

Caller driver_of(Statement row, const std::string& key) {
  return row.step() ? Caller{.role = Role::driver, .name = row.text(1), .firms = Json::array({row.text(0)}), .key = key}
                    : Caller{};
}

}  // namespace

Caller Accounts::find(const std::string& key) const {
  const Database database = store_.snapshot();
  const std::string print = fingerprint(key);
  Statement row =
      database.query("SELECT name, firms FROM sessions JOIN planners ON planner = name WHERE key = ? AND expires > ?",
                     {print, seconds_now()});
  if (!row.step()) return driver_of(database.query("SELECT firm, driver FROM links WHERE key = ?", {print}), key);
  return {Role::planner, row.text(0), stored_json(row.text(1), "this account"), key};
}

Caller Accounts::find_by_calendar(const std::string& key) const {
  const Database database = store_.snapshot();
  const std::string print = fingerprint(key);
  return driver_of(database.query("SELECT firm, driver FROM links WHERE calendar = ?", {print}), key);
}

std::string Accounts::calendar_key(const std::string& link_key) { return fingerprint("calendar " + link_key); }

Json Accounts::planners() const {
  const Database database = store_.snapshot();
  Json all = Json::array();
  for (Statement row = database.query("SELECT name, firms FROM planners ORDER BY name"); row.step();)
    all.push_back({{"name", row.text(0)}, {"firms", stored_json(row.text(1), "an account")}});
  return all;
}

void Accounts::set_planner(const std::string& name, const std::string& password, const Json& firms) {
  if (name.empty() || name.size() > longest_name || name.find('/') != std::string::npos)
    throw Refusal(400, fmt::format("a planner's name has 1 to {} bytes, and no slash; choose another", longest_name));
  const bool fits = password.size() >= shortest_password && password.size() <= longest_password;
  const std::string hash = fits ? hash_password(password) : "";
  store_.writer().change([&](const Database& database) {
    if (!fits && (!password.empty() || database.number("SELECT count(*) FROM planners WHERE name = ?", {name}) == 0))
      throw Refusal(400,
                    fmt::format("a password has {} to {} bytes; choose another", shortest_password, longest_password));
    database.change(
        "INSERT INTO planners VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET firms = ?3, "
        "password = iif(?2 = '', password, ?2)",
        {name, hash, to_text(firms)});
    if (fits) database.change("DELETE FROM sessions WHERE planner = ?", {name});
  });
  const std::scoped_lock lock(mutex_);
  if (fits) std::erase_if(tries_, [&](const auto& one) { return one.second == in_lower_case(name); });
}

void Accounts::remove_planner(const std::string& name) {
  store_.writer().erase([&](const Database& database) {
    if (database.change("DELETE FROM planners WHERE name = ?", {name}) == 0)
      throw Refusal(404, "there is no planner " + shown(name) + "; check the name");
  });
}

void Accounts::admit(const std::string& name, const std::string& firm) {
  store_.writer().change([&](const Database& database) {
    database.change("UPDATE planners SET firms = json_insert(firms, '$[#]', ?) WHERE name = ? AND firms != 'null'",
                    {firm, name});
  });
}

/// A try counts before it is checked, so that many at once get no further.
void Accounts::count_try(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  const std::int64_t now = seconds_now();
  while (!tries_.empty() && tries_.front().first <= now - limits::lockout_seconds) tries_.pop_front();
  const auto own = std::ranges::count(tries_, name, &decltype(tries_)::value_type::second);
  if (own >= limits::wrong_tries || std::ssize(tries_) >= limits::wrong_tries_in_all) {
    throw Refusal(429,
                  fmt::format("there have been too many wrong tries; wait {} minutes", limits::lockout_seconds / 60),
                  {{"Retry-After", std::to_string(limits::lockout_seconds)}});
  }
  tries_.emplace_back(now, name);
}

void Accounts::check_password(const std::string& name, const std::string& password) {
  count_try(in_lower_case(name));
  std::string hash;
  {
    const Database database = store_.snapshot();
    if (Statement row = database.query("SELECT password FROM planners WHERE name = ?", {name}); row.step())
      hash = row.text(0);
  }
  // A name that is not there takes as long as one that is.
  if (hash.empty()) hash_password(password);
  if (hash.empty() || !is_password(password, hash)) throw Refusal(401, "the name or the password is wrong; try again");
  const std::scoped_lock lock(mutex_);
  std::erase_if(tries_, [&](const auto& one) { return one.second == in_lower_case(name); });
}

Json Accounts::open_session(const std::string& name) {
  const std::string key = random_word();
  const std::int64_t expires = seconds_now() + limits::session_seconds;
  store_.writer().change([&](const Database& database) {
    database.change("DELETE FROM sessions WHERE expires <= ?", {seconds_now()});
    database.change("INSERT INTO sessions VALUES (?, ?, ?)", {fingerprint(key), name, expires});
  });
  return {{"token", key}, {"expires", expires}};
}

void Accounts::close_session(const std::string& key) {
  store_.writer().change(
      [&](const Database& database) { database.change("DELETE FROM sessions WHERE key = ?", {fingerprint(key)}); });
}

Json Accounts::links(const std::string& firm) const {
  const Database database = store_.snapshot();
  Json names = Json::array();
  for (Statement row = database.query("SELECT driver FROM links WHERE firm = ?", {firm}); row.step();)
    names.push_back(row.text(0));
  return names;
}

std::string Accounts::add_link(const std::string& firm, const std::string& driver) {
  std::string key = random_word();
  store_.writer().change([&](const Database& database) {
    database.change("INSERT OR REPLACE INTO links VALUES (?, ?, ?, ?)",
                    {firm, driver, fingerprint(key), fingerprint(calendar_key(key))});
  });
  return key;
}

void Accounts::remove_link(const std::string& firm, const std::string& driver) {
  store_.writer().change([&](const Database& database) {
    if (database.change("DELETE FROM links WHERE firm = ? AND driver = ?", {firm, driver}) == 0)
      throw Refusal(404, "the driver " + shown(driver) + " has no link; check the name");
  });
}

}  // namespace rondo::server
