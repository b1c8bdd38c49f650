// The C++ interface for Python. rondo/__init__.py turns Python's values into its arguments.
#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>

#include "cli/program.hpp"
#include "rondo/v1.hpp"

namespace {

namespace nb = nanobind;
namespace api = rondo::v1;

using Unlocked = nb::call_guard<nb::gil_scoped_release>;

/// The caller's thread stays with Python, to handle signals and to report progress.
api::Plan solve(const api::Problem& problem, api::Options options, const nb::object& progress) {
  std::atomic<bool> is_cancelled = false;
  std::mutex mutex;
  std::optional<api::Progress> latest;
  options.cancelled = [&] { return is_cancelled.load(); };
  if (!progress.is_none()) {
    options.progress = [&](const api::Progress& now) {
      const std::scoped_lock lock(mutex);
      latest = now;
    };
  }
  std::future<api::Plan> plan = std::async(std::launch::async, [&] { return api::solve(problem, options); });
  try {
    for (bool is_done = false; !is_done;) {
      std::optional<api::Progress> news;
      {
        const nb::gil_scoped_release unlocked;
        is_done = plan.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
        const std::scoped_lock lock(mutex);
        std::swap(news, latest);
      }
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (news && progress(*news).is(Py_True)) is_cancelled = true;
    }
  } catch (...) {
    is_cancelled = true;
    const nb::gil_scoped_release unlocked;
    plan.wait();
    throw;
  }
  return plan.get();
}

void add_problems(nb::module_& module) {
  using Texts = std::vector<std::string>;
  nb::class_<api::Settings>(module, "Settings").def(nb::init<std::map<std::string, std::string>, Texts, Texts>());
  nb::class_<api::Problem>(module, "Problem")
      .def_prop_ro("name", &api::Problem::name)
      .def_prop_ro("days", &api::Problem::days)
      .def_prop_ro("customers", &api::Problem::customers)
      .def_prop_ro("vehicles", &api::Problem::vehicles)
      .def_prop_ro("warnings", &api::Problem::warnings);
  module.def("read", &api::Problem::read, Unlocked());
  module.def("parse", &api::Problem::parse, Unlocked());
  module.def("from_sheets", &api::Problem::from_sheets, Unlocked());
}

void add_plans(nb::module_& module) {
  nb::class_<api::Stop>(module, "Stop")
      .def_ro("kind", &api::Stop::kind)
      .def_ro("id", &api::Stop::id)
      .def_ro("arrival", &api::Stop::arrival)
      .def_ro("start", &api::Stop::start)
      .def_ro("departure", &api::Stop::departure);
  nb::class_<api::Route>(module, "Route")
      .def_ro("day", &api::Route::day)
      .def_ro("vehicle", &api::Route::vehicle)
      .def_ro("departure", &api::Route::departure)
      .def_ro("back", &api::Route::back)
      .def_ro("distance", &api::Route::distance)
      .def_ro("overnight", &api::Route::overnight)
      .def_ro("stops", &api::Route::stops, nb::rv_policy::copy);
  nb::class_<api::Unserved>(module, "Unserved")
      .def_ro("id", &api::Unserved::id)
      .def_ro("reason", &api::Unserved::reason)
      .def_ro("detail", &api::Unserved::detail);
  nb::class_<api::VisitException>(module, "VisitException")
      .def_ro("id", &api::VisitException::id)
      .def_ro("kind", &api::VisitException::kind)
      .def_ro("due", &api::VisitException::due)
      .def_ro("day", &api::VisitException::day)
      .def_ro("detail", &api::VisitException::detail);
  nb::enum_<api::Status>(module, "Status")
      .value("optimal", api::Status::optimal)
      .value("feasible", api::Status::feasible)
      .value("partial", api::Status::partial)
      .value("infeasible", api::Status::infeasible);
  nb::class_<api::Plan>(module, "Plan")
      .def("status", &api::Plan::status)
      .def("cost", &api::Plan::cost)
      .def("lower_bound", &api::Plan::lower_bound)
      .def("routes", &api::Plan::routes)
      .def("unserved", &api::Plan::unserved)
      .def("exceptions", &api::Plan::exceptions)
      .def("format", &api::Plan::format, Unlocked())
      .def("write", &api::Plan::write, Unlocked());
  module.def("read_plan", &api::Plan::read, Unlocked());
  nb::class_<api::Verdict>(module, "Verdict")
      .def_ro("cost", &api::Verdict::cost)
      .def_ro("faults", &api::Verdict::faults)
      .def_ro("missing", &api::Verdict::missing)
      .def_ro("lost", &api::Verdict::lost)
      .def_prop_ro("valid", &api::Verdict::valid);
  module.def("check", &api::check, Unlocked());
}

}  // namespace

NB_MODULE(_native, module) {
  const nb::exception<api::Error> error(module, "Error");
  const nb::exception<api::InputError> input_error(module, "InputError",
                                                   nb::make_tuple(error, nb::handle(PyExc_ValueError)));
  const nb::exception<api::OutsideError> outside_error(module, "OutsideError",
                                                       nb::make_tuple(error, nb::handle(PyExc_OSError)));
  add_problems(module);
  add_plans(module);
  nb::class_<api::Progress>(module, "Progress")
      .def_ro("cost", &api::Progress::cost)
      .def_ro("unserved", &api::Progress::unserved)
      .def_ro("lower_bound", &api::Progress::lower_bound);
  nb::class_<api::Options>(module, "Options")
      .def(nb::init<std::optional<double>, std::optional<std::int64_t>, int, std::uint64_t, std::string, bool, bool,
                    std::optional<api::Plan>>(),
           nb::arg("time").none(), nb::arg("iterations").none(), nb::arg("threads"), nb::arg("seed"), nb::arg("method"),
           nb::arg("cold"), nb::arg("bound"), nb::arg("start").none());
  module.def("solve", &solve, nb::arg("problem"), nb::arg("options"), nb::arg("progress").none());
  module.def("version", &api::version);
  module.def("main", [](const std::vector<nb::bytes>& words) {
    std::vector<const char*> pointers(words.size());
    std::ranges::transform(words, pointers.begin(), &nb::bytes::c_str);
    return rondo::cli::run_program(static_cast<int>(pointers.size()), pointers.data());
  });
}
