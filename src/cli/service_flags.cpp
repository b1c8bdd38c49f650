#include "cli/service_flags.hpp"

#include "cli/flags.hpp"
#include "cli/terminal.hpp"

namespace rondo::cli {

void add_service_flags(CLI::App& command, io::Services& services) {
  constexpr const char* group = "Roads and addresses";
  CLI::Option* const map =
      command.add_option("--map", services.map, "Drive on the roads of this OpenStreetMap file, such as area.osm.pbf");
  map->type_name("FILE")->group(group);
  command.add_option("--roads", services.roads, "Drive on the roads of this OSRM server")
      ->type_name("URL")
      ->excludes(map)
      ->group(group);
  CLI::Option* const geocoder = command.add_option("--geocoder", services.geocoder,
                                                   "Send the addresses that lack coordinates to this Nominatim server");
  geocoder->type_name("URL")->group(group);
  add_number<double>(command, "--geocoder-rate", "Requests in a second that it allows (default: 1)",
                     io::Services::least_rate, io::Services::most_rate,
                     [&services](double rate) { services.geocoder_rate = rate; })
      ->needs(geocoder)
      ->group(group);
  services.inform = inform;
  services.on_lookup = [](int done, int total) {
    show_bar("looking up addresses", done, total);
    return true;
  };
}

}  // namespace rondo::cli
