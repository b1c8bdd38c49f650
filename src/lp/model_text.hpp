// A model in the two file formats that every solver reads.
#pragma once

#include <string>

#include "lp/model.hpp"

namespace rondo::lp {

/// Every variable and row has a name that is safe in both formats. A row has one side, or is an equation.
std::string format_lp(const Model& model);
/// In the free format, which allows long names. The first line says so, for readers that assume fixed columns.
std::string format_mps(const Model& model);

}  // namespace rondo::lp
