// The first version of the interface. Include rondo/rondo.hpp, which puts these names in the namespace rondo.
//
// Problems and plans never change, are cheap to copy, and may be used from several threads. Days count from 1, and
// times are minutes of the day, as in the files.
#pragma once

#include "rondo/v1/basics.hpp"
#include "rondo/v1/files.hpp"
#include "rondo/v1/model.hpp"
#include "rondo/v1/plan.hpp"
#include "rondo/v1/problem.hpp"
#include "rondo/v1/solve.hpp"
#include "rondo/v1/sweep.hpp"
