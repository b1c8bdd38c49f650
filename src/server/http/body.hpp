// What a request's body holds, once it is unpacked and its form is taken apart.
#pragma once

#include "server/http/connection.hpp"

namespace rondo::server {

/// The fields of a multipart form become flags, except "problem" and "from". Unpacked, the body may have `most` bytes.
/// Throws Refusal.
void take_body(const Arrival& arrival, std::string body, std::size_t most, Request& request);

}  // namespace rondo::server
