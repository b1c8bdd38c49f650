// Keeps a host program's locale away from libraries that read or print numbers with the C library.
#pragma once

#include <clocale>
#include <new>

namespace rondo {

/// While it lives, the calling thread has the "C" locale. Other threads keep theirs.
class CLocale {
 public:
  CLocale() : own_(::newlocale(LC_ALL_MASK, "C", nullptr)) {
    if (own_ == nullptr) throw std::bad_alloc();
    before_ = ::uselocale(own_);
  }
  CLocale(const CLocale&) = delete;
  CLocale& operator=(const CLocale&) = delete;
  ~CLocale() {
    ::uselocale(before_);
    ::freelocale(own_);
  }

 private:
  locale_t own_;
  locale_t before_ = nullptr;
};

}  // namespace rondo
