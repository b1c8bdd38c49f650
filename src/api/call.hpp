// One call that searches: its options in the planner's terms, its callbacks, its warnings and its pieces.
#pragma once

#include <atomic>
#include <exception>

#include "api/inside.hpp"
#include "planner/roll.hpp"

namespace rondo::v1 {

/// Gives the index of the word among the `choices` of the field. Throws InputError if it is none of them.
int index_of_choice(const std::string& field, const std::string& word);

template <class Kind>
Kind choice_of(const std::string& field, const std::string& word) {
  return static_cast<Kind>(index_of_choice(field, word));
}

/// Throws InputError unless the value is absent, or from 0 to `most`.
void require_range(const char* option, std::optional<double> value, double most);

/// These two throw InputError for a bad value, and leave the callbacks out.
SolveOptions translate(const Options& options);
RollOptions translate(const Rolling& rolling);

/// The first byte of a piece says what it is.
enum class PieceKind : char { search = 's', what_if = 'w' };

/// This is a worker's part of a sweep.
std::string do_what_if(std::string bytes);

class Call {
 public:
  enum class Purpose : std::uint8_t { plan, roll, bound, sweep };

  /// Throws InputError for a bad option, and warns of each that has no effect.
  Call(const Options& options, Purpose purpose);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  const SolveOptions& settings() const { return settings_; }
  Seconds elapsed() const { return now() - start_; }
  void warn(std::string warning);

  /// An exception must not pass through Cbc or Gecode, so one from a callback ends the run as a cancellation does.
  void guard(const std::function<void()>& callback);

  /// Has the executor do a piece, as `search::Executor::run` describes.
  std::optional<std::string> send(PieceKind kind, std::string piece, const Deadline& deadline);

  /// Throws what a callback has thrown. Otherwise it gives all warnings, with one about the pieces that were lost.
  std::vector<std::string> finish();

 private:
  void note_loss(std::string cause);

  const Time start_ = now();
  const Options& options_;
  SolveOptions settings_;
  search::Executor executor_;
  std::vector<std::string> warnings_;
  std::atomic<bool> has_failed_ = false;
  std::exception_ptr failure_;
  std::atomic<int> sent_ = 0;
  std::atomic<int> lost_ = 0;
  std::string first_loss_;
};

/// Plans anew or from the options' old plan, with these settings in place of the options' own. It tells `warn` of what
/// is doubtful.
Solved plan_for(const io::ProblemFile& file, const Options& options, SolveOptions settings,
                const std::function<void(std::string)>& warn);

}  // namespace rondo::v1
