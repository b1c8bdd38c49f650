// Reads a request's body within the limits.
#pragma once

#include <httplib.h>

#include "server/data/message.hpp"

namespace rondo::server {

class Body {
 public:
  /// The reader is null for a method that has no body.
  Body(const httplib::Request& asked, const httplib::ContentReader* reader);

  static bool is_too_large(const httplib::Request& asked);
  static Refusal too_large();

  /// The fields of a multipart form become flags, except "problem" and "from". Throws Refusal.
  void read_into(Request& request);
  /// A client that is still sending would see a broken connection instead of the reply, so a body that is not wanted is
  /// read and dropped, unless it is huge.
  void discard();

 private:
  const httplib::Request& asked_;
  /// Null once there is nothing more to read.
  const httplib::ContentReader* reader_;
};

}  // namespace rondo::server
