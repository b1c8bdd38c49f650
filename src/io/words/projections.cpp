#include "io/words/projections.hpp"

#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "io/words/scanner.hpp"

namespace rondo::io {
namespace {

constexpr double equator_radius = 6'378'137;
constexpr double degrees_per_radian = 180 / std::numbers::pi;

/// This is Krüger's series, to the third power of the flattening.
Point from_utm(Point point, int zone, bool is_south) {
  constexpr double n = 1 / (2 * 298.257223563 - 1);
  constexpr double radius = 0.9996 * equator_radius / (1 + n) * (1 + n * n / 4);
  constexpr std::array to_sphere{n / 2 - 2 * n * n / 3 + 37 * n * n * n / 96, n * n / 48 + n * n * n / 15,
                                 17 * n * n * n / 480};
  constexpr std::array to_latitude{2 * n - 2 * n * n / 3 - 2 * n * n * n, 7 * n * n / 3 - 8 * n * n * n / 5,
                                   56 * n * n * n / 15};
  const std::complex<double> plane((point.y - (is_south ? 1e7 : 0)) / radius, (point.x - 5e5) / radius);
  std::complex<double> sphere = plane;
  for (int term = 0; term < 3; ++term) sphere -= to_sphere[term] * std::sin(2.0 * (term + 1) * plane);
  const double conformal = std::asin(std::sin(sphere.real()) / std::cosh(sphere.imag()));
  double latitude = conformal;
  for (int term = 0; term < 3; ++term) latitude += to_latitude[term] * std::sin(2 * (term + 1) * conformal);
  return {6 * zone - 183 + degrees_per_radian * std::atan2(std::sinh(sphere.imag()), std::cos(sphere.real())),
          degrees_per_radian * latitude};
}

}  // namespace

std::optional<Point> in_degrees(Point point, std::string_view system) {
  const int code = to_whole(system.substr(system.find_last_not_of("0123456789") + 1));
  // These are WGS 84, and the European, American, Australian and Brazilian systems that agree with it to a few metres.
  for (const int plain : {84, 4326, 4979, 4258, 4171, 4269, 4283, 7844, 4674}) {
    if (code == plain) return point;
  }
  if (code == 3857 || code == 900'913 || code == 102'100)
    return Point{degrees_per_radian * point.x / equator_radius,
                 degrees_per_radian * std::atan(std::sinh(point.y / equator_radius))};
  const int family = code / 100;
  const int zone = code % 100;
  const bool is_utm = ((family == 326 || family == 327) && zone >= 1 && zone <= 60) ||
                      (family == 258 && zone >= 28 && zone <= 38) || (family == 269 && zone >= 1 && zone <= 23);
  return is_utm ? std::optional(from_utm(point, zone, family == 327)) : std::nullopt;
}

}  // namespace rondo::io
