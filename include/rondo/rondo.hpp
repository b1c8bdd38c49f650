// Rondo's C++ interface. docs/libraries.md describes it.
#pragma once

#include "rondo/v1.hpp"

namespace rondo {
using namespace v1;
}
