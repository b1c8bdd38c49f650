// The search's parameters. There is one setting for all problems; only the ablation in bench/ changes it.
#pragma once
#include <cstdlib>
namespace rondo::search {
#define P(name, value) ([] { static const double v = std::getenv(#name) ? std::atof(std::getenv(#name)) : (value); return v; }())
}  // namespace rondo::search
