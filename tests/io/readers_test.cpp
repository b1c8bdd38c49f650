#include "support/readers.hpp"

#include <gtest/gtest.h>

#include <filesystem>

#include "base/error.hpp"
#include "io/bytes/files.hpp"

namespace rondo::testing {
namespace {

/// The cases are the fuzzer's seeds, and what it has found.
TEST(Readers, ReadTheStoredCasesOrRefuseThoseSoNamed) {
  for (const auto& [name, read] : readers()) {
    int cases = 0;
    for (const auto& entry : std::filesystem::directory_iterator(RONDO_TESTS_DIR "/fuzz/cases/" + name)) {
      SCOPED_TRACE(entry.path());
      const std::string bytes = io::read_file(entry.path());
      if (entry.path().filename().string().starts_with("refused-")) {
        EXPECT_THROW(read(bytes), InputError);
      } else {
        EXPECT_NO_THROW(read(bytes));
      }
      ++cases;
    }
    EXPECT_GT(cases, 0) << name;
  }
}

}  // namespace
}  // namespace rondo::testing
