// Each reader of outside bytes, with what must hold for any bytes at all. The fuzzer and the tests share them.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace rondo::testing {

/// It returns if the bytes are read soundly, and throws InputError if they are refused. All else is a bug.
/// None asks a road server.
using Reader = void (*)(std::string_view bytes);

/// By their folders in tests/fuzz/cases.
const std::map<std::string, Reader>& readers();

}  // namespace rondo::testing
