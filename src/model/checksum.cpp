#include "model/checksum.hpp"

#include <fmt/core.h>

namespace rondo {
namespace {

/// FNV-1a, with a last round of mixing, without which the hashes of similar texts could cancel out in a sum.
std::uint64_t portable_hash(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char letter : text) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001B3;
  hash = (hash ^ (hash >> 32U)) * 0x9E3779B97F4A7C15;
  return hash ^ (hash >> 29U);
}

}  // namespace

std::string checksum(std::span<const PlannedRoute> routes, std::span<const Exception> exceptions) {
  std::uint64_t sum = 0;
  for (const PlannedRoute& route : routes) {
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind == StopKind::customer)
        sum += portable_hash(fmt::format("{}\n{}\n{}", stop.id, route.day, route.vehicle));
    }
  }
  for (const Exception& one : exceptions)
    sum += portable_hash(fmt::format("{}\n{}\n{}\n{}", one.id, name_of(one.kind), one.due, one.day.value_or(-1)));
  // The letter keeps a spreadsheet program from taking it for a number.
  return fmt::format("x{:016x}", sum);
}

}  // namespace rondo
