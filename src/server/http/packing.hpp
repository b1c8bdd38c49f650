// Undoes a body's Content-Encoding.
#pragma once

#include <string>

namespace rondo::server {

/// It knows gzip, deflate and br. Any other word leaves the bytes as they are, since some clients name their character
/// set there. Throws Refusal if the bytes are damaged, or come to more than `most`.
std::string unpacked(std::string bytes, const std::string& coding, std::size_t most);

}  // namespace rondo::server
