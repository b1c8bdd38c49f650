// The flags that name a map, a road server or a geocoder.
#pragma once

#include <CLI/CLI.hpp>

#include "io/roads/services.hpp"

namespace rondo::cli {

/// It also has the services show their progress on standard error.
void add_service_flags(CLI::App& command, io::Services& services);

}  // namespace rondo::cli
