#include "io/roads/road_map.hpp"

#include <arpa/inet.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <map>
#include <mutex>
#include <thread>

#include "base/error.hpp"
#include "io/bytes/files.hpp"
#include "io/roads/cache.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::days unused_map_life{90};
constexpr const char* default_programs = ".local/share/rondo/osrm";

struct Descriptor {
  explicit Descriptor(int opened) : number(opened) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number); }

  int number;
};

struct Programs {
  fs::path folder;
  fs::path profile;
};

std::string environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// The folder of Python packages in which this code is installed. It is empty for the program and the C++ library.
fs::path own_python_packages() {
  Dl_info loaded{};
  if (dladdr(&unused_map_life, &loaded) == 0 || loaded.dli_fname == nullptr) return {};
  const fs::path module = loaded.dli_fname;
  return module.filename().string().starts_with("_native.") ? module.parent_path().parent_path() : fs::path();
}

/// Those of $RONDO_OSRM alone, if that is set. A Python environment on the path may hold OSRM's package.
std::vector<fs::path> program_folders() {
  if (const fs::path named = environment("RONDO_OSRM"); !named.empty())
    return {named, named / "bin", named / "osrm/bin"};
  std::vector<fs::path> folders{fs::path(environment("HOME")) / default_programs / "osrm/bin"};
  if (const fs::path packages = own_python_packages(); !packages.empty()) folders.push_back(packages / "osrm/bin");
  const std::string path = environment("PATH");
  for (const fs::path folder : split(path, ":")) {
    folders.push_back(folder);
    std::error_code absent;
    for (const fs::path& python : fs::directory_iterator(folder / "../lib", absent)) {
      if (python.filename().string().starts_with("python3")) folders.push_back(python / "site-packages/osrm/bin");
    }
  }
  return folders;
}

Programs find_programs(std::string_view rules) {
  std::error_code absent;
  for (const fs::path& candidate : program_folders()) {
    const fs::path folder = fs::canonical(candidate / "osrm-routed", absent).parent_path();
    if (absent || !fs::exists(folder / "osrm-extract", absent) || !fs::exists(folder / "osrm-contract", absent))
      continue;
    for (const char* profiles : {"../share/profiles", "../share/osrm/profiles", "../profiles"}) {
      const fs::path profile = folder / profiles / fmt::format("{}.lua", rules);
      if (fs::exists(profile, absent)) return {folder, profile};
    }
  }
  throw OutsideError(
      fmt::format("--map needs OSRM's programs, which were not found{}; install them with\n"
                  "pip install --target ~/{} --python-version 3.12 --only-binary :all: --no-deps osrm-bindings\n"
                  "or set RONDO_OSRM to the folder that has them",
                  environment("RONDO_OSRM").empty() ? "" : " in $RONDO_OSRM", default_programs));
}

std::string last_words(const fs::path& log) {
  const std::string text = read_file(log);
  const std::size_t error = text.find("[error]");
  const auto lines = split(std::string_view(text).substr(error == std::string::npos ? 0 : error + 7), "\n\x1b");
  if (lines.empty()) return "it ended without a word, as when memory runs out";
  return std::string(utf8_prefix(error == std::string::npos ? lines.back() : lines.front(), 200));
}

/// OSRM tells a map's format by this.
std::string map_ending(const std::string& name) {
  for (const char* ending : {".pbf", ".bz2", ".osm"}) {
    if (lowercase(name).ends_with(ending))
      return ending == std::string_view(".osm") ? ending : std::string(".osm") + ending;
  }
  throw InputError("--map",
                   in_quotes(name) + " is not named like a map; give an OpenStreetMap file, such as area.osm.pbf");
}

std::string version_of(const fs::path& file) {
  return fmt::format("{} {} {}\n", file.string(), fs::file_size(file),
                     fs::last_write_time(file).time_since_epoch().count());
}

void remove_unused_maps(const fs::path& maps) {
  std::error_code error;
  for (const fs::path& folder : fs::directory_iterator(maps, error)) {
    const fs::file_time_type used = fs::last_write_time(folder / "prepared", error);
    if (!error && fs::file_time_type::clock::now() - used > unused_map_life) fs::remove_all(folder, error);
  }
}

/// The file "prepared" is written last, and says from what the folder was made.
void prepare_map(const Services& services, const Programs& programs, const fs::path& folder,
                 const std::string& identity) {
  const fs::path stamp = folder / "prepared";
  if (fs::exists(stamp) && read_file(stamp) == identity)
    return fs::last_write_time(stamp, fs::file_time_type::clock::now());
  const fs::path link = folder / ("map" + map_ending(services.map));
  if (services.inform)
    services.inform(fmt::format("preparing {}; that is done once, and takes minutes for a country", services.map));
  fs::remove_all(folder);
  fs::create_directories(folder);
  fs::create_symlink(fs::canonical(services.map), link);
  const fs::path log = folder / "preparation.log";
  if (!Process({programs.folder / "osrm-extract", "--profile", programs.profile, link}, log).succeeds()) {
    throw InputError("--map", fmt::format("OSRM cannot read {}: {}; give a whole OpenStreetMap file with roads in it",
                                          in_quotes(services.map), last_words(log)));
  }
  if (!Process({programs.folder / "osrm-contract", folder / "map.osrm"}, log).succeeds())
    throw OutsideError(fmt::format("osrm-contract failed: {}; see {}", last_words(log), log.string()));
  write_file(stamp, identity);
}

sockaddr_in loopback(int port) {
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons(port);
  return address;
}

int free_port() {
  const Descriptor probe(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  sockaddr_in address = loopback(0);
  socklen_t size = sizeof address;
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  if (bind(probe.number, generic, size) != 0 || getsockname(probe.number, generic, &size) != 0)
    throw OutsideError("there is no free port for the road server; check the loopback interface");
  return ntohs(address.sin_port);
}

bool is_listening(int port) {
  const Descriptor probe(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const sockaddr_in address = loopback(port);
  return connect(probe.number, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
}

}  // namespace

std::string_view rules_of(std::string_view profile) {
  const std::string name = lowercase(profile);
  if (name == "driving" || name == "car") return "car";
  if (name == "cycling" || name == "bicycle" || name == "bike") return "bicycle";
  return name == "walking" || name == "foot" ? "foot" : "";
}

std::shared_ptr<const RoadMap> RoadMap::open(const Services& services, std::string_view profile) try {
  const std::string_view rules = rules_of(profile);
  if (rules.empty()) {
    throw InputError("travel.profile", fmt::format("--map has no profile {}; write driving, cycling or walking, or run "
                                                   "a server with that profile and give it with --roads URL",
                                                   in_quotes(profile)));
  }
  static std::mutex mutex;
  static std::map<std::pair<fs::path, std::string_view>, std::weak_ptr<const RoadMap>> running;
  const std::scoped_lock lock(mutex);
  std::weak_ptr<const RoadMap>& known = running[{fs::absolute(services.map), rules}];
  if (auto shared = known.lock(); shared && shared->server_->is_running()) return shared;

  if (!fs::is_regular_file(services.map))
    throw InputError("--map",
                     in_quotes(services.map) + " is no file; give an OpenStreetMap file, such as area.osm.pbf");
  const fs::path file = fs::canonical(services.map);
  const Programs programs = find_programs(rules);
  if (cache_folder("maps").empty())
    throw OutsideError("there is no folder for the prepared map; set RONDO_CACHE to one");
  const fs::path maps = fs::absolute(cache_folder("maps"));
  // A map that was prepared for cars has no mark.
  const std::string mark = rules == "car" ? "" : fmt::format("-{}", rules);
  const fs::path folder = maps / (fingerprint(file) + mark);
  fs::create_directories(maps);
  // Another Rondo may be preparing the same map.
  const Descriptor turn(::open((folder.string() + ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  flock(turn.number, LOCK_EX);

  const auto map = std::make_shared<RoadMap>();
  map->identity_ = version_of(file) + version_of(programs.folder / "osrm-extract") + mark;
  prepare_map(services, programs, folder, map->identity_);
  remove_unused_maps(maps);
  const int port = free_port();
  const fs::path log = folder / "server.log";
  // At a higher verbosity, its log would hold the customers' places.
  map->server_.emplace(std::vector<std::string>{programs.folder / "osrm-routed", "--ip", "127.0.0.1", "--port",
                                                std::to_string(port), "--verbosity", "ERROR", folder / "map.osrm"},
                       log);
  while (!is_listening(port)) {
    if (!map->server_->is_running())
      throw OutsideError(
          fmt::format("osrm-routed failed: {}; remove {}, and try again", last_words(log), folder.string()));
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  map->url_ = fmt::format("http://127.0.0.1:{}", port);
  known = map;
  return map;
} catch (const fs::filesystem_error& error) {
  throw OutsideError(fmt::format("cannot prepare the map, at {}: {}; check that folder, or set RONDO_CACHE to another",
                                 error.path1().string(), error.code().message()));
}

}  // namespace rondo::io
