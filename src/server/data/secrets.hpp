// Passwords, keys and Base64, by libsodium.
#pragma once

#include <string>

namespace rondo::server {

/// Only this is stored of a session's or a link's key, so a copy of the database opens neither.
std::string fingerprint(const std::string& key);

/// Both take a tenth of a second and 64 MiB, and so serve one caller at a time.
std::string hash_password(const std::string& password);
bool is_password(const std::string& password, const std::string& hash);

std::string to_base64(const std::string& bytes);
/// Gives nothing for text that is not Base64.
std::string from_base64(const std::string& text);

}  // namespace rondo::server
