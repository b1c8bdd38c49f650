#include "exact/master/layout.hpp"

namespace rondo::exact {

Layout::Layout(const Instance& instance, std::span<const int> symmetries)
    : class_of_(instance.days(), -1), rows_(instance.customers()) {
  for (Day first = 0; first < instance.days(); ++first) {
    if (class_of_[first] >= 0) continue;
    class_of_[first] = static_cast<int>(classes_.size());
    std::vector<Day>& days = classes_.emplace_back(1, first);
    for (std::size_t next = 0; next < days.size(); ++next) {
      for (const int map : symmetries) {
        const Day image = instance.symmetries()[map][days[next]];
        if (std::exchange(class_of_[image], class_of_[first]) < 0) days.push_back(image);
      }
    }
  }
  for (const Part& part : instance.parts()) {
    const Day first = class_of(part.day).front();
    part_rows_.push_back(instance.client(part.customer).is_single ? part.customer
                         : first == part.day                      ? rows_++
                                             : part_rows_[instance.find_part(part.customer, first, part.span)]);
  }
  first_fleet_row_ = rows_;
  rows_ += static_cast<int>(classes_.size() * instance.groups().size());
}

}  // namespace rondo::exact
