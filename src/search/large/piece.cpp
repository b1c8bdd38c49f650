#include "search/large/piece.hpp"

#include <algorithm>
#include <chrono>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "search/large/packing.hpp"

namespace rondo::search {
namespace {

/// An answer is awaited for so many seconds after its search had to end.
constexpr double answer_seconds = 1;
/// A shorter search would spend much of its time on the way.
constexpr double least_piece_seconds = 0.1;

/// A piece may wait in a queue, and the machines' clocks may differ. So it ends at whichever of these comes first.
struct TimeLimit {
  double seconds = 0;
  std::chrono::system_clock::time_point end;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(seconds, end);
  }
};

/// It owns what the options refer to.
struct Piece {
  ProblemData problem;
  Options options;
  std::optional<TimeLimit> limit;
  std::vector<PlannedRoute> start;
  std::vector<std::vector<PlannedRoute>> outlines;
  std::optional<ReferencePlan> reference;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(problem, limit, start, outlines, reference, options.budget.steps, options.stop_when_stalled,
            options.has_pilot, options.heat, options.is_folded, options.is_one_round, options.phase, options.seed,
            options.parts, options.shares, options.grounded, options.enough, options.spare_seconds_per_visit);
  }
};

std::string pack_piece(const Instance& instance, const Options& options) {
  Piece piece{instance.problem().data(),
              options,
              std::nullopt,
              {options.start.begin(), options.start.end()},
              {options.outlines.begin(), options.outlines.end()},
              std::nullopt};
  if (options.reference != nullptr) piece.reference = *options.reference;
  if (const std::optional<Time> deadline = options.budget.deadline)
    piece.limit = {seconds_between(now(), *deadline), std::chrono::system_clock::now() + (*deadline - now())};
  return pack_values(piece);
}

}  // namespace

std::optional<Result> search_elsewhere(const Instance& instance, const Options& options) {
  const bool is_short =
      options.budget.deadline && seconds_between(now(), *options.budget.deadline) < least_piece_seconds;
  if (is_short || options.ended()) return std::nullopt;
  Deadline patience{.cancelled = options.cancelled};
  if (options.budget.deadline) patience.time = after(*options.budget.deadline, answer_seconds);
  std::optional<std::string> answer = options.executor->run(pack_piece(instance, options), patience);
  if (!answer) return std::nullopt;
  Result result;
  unpack_values(std::move(*answer), result);
  return result;
}

Result search_anywhere(const Instance& instance, Options options, const Solver& solver) {
  if (options.executor != nullptr) {
    if (std::optional<Result> result = search_elsewhere(instance, options)) return std::move(*result);
    options.executor = nullptr;
  }
  return solver(instance, options);
}

std::string do_piece(std::string bytes, const Solver& solver) {
  Piece piece;
  unpack_values(std::move(bytes), piece);
  Options& options = piece.options;
  if (piece.limit) {
    const std::chrono::duration<double> left = piece.limit->end - std::chrono::system_clock::now();
    if (left.count() < 0)
      throw OutsideError("its time was over before it started; the workers may be busy, or their clocks ahead");
    options.budget.deadline = after(now(), std::min(piece.limit->seconds, left.count()));
  }
  options.start = piece.start;
  options.outlines = piece.outlines;
  if (piece.reference) options.reference = &*piece.reference;
  const Problem problem(std::move(piece.problem));
  const std::vector<Access> access = assess_access(problem);
  return pack_values(solver(Instance(problem, access, options.shares, options.grounded, options.reference), options));
}

}  // namespace rondo::search
