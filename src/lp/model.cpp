#include "lp/model.hpp"

#include <algorithm>

namespace rondo::lp {

std::vector<Term> merged(std::vector<Term> terms) {
  std::ranges::sort(terms, {}, &Term::index);
  std::size_t kept = 0;
  for (const Term term : terms) {
    if (kept > 0 && terms[kept - 1].index == term.index) {
      terms[kept - 1].value += term.value;
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](Term term) { return term.value == 0; });
  return terms;
}

}  // namespace rondo::lp
