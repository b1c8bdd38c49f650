// A vehicle that stays out for a night cannot load at home, so one load must last for its whole tour.
#pragma once

#include <utility>
#include <vector>

#include "search/coupling/inter_route_rule.hpp"

namespace rondo::search {

/// A single day at home is no tour. On a tour, a trip that is too full within one day counts here once more. The traits
/// of nights come with the instance, since they hold without loads too.
class Tours : public InterRouteRule {
 public:
  static constexpr Traits traits{};
  static bool applies(const Instance& instance) { return instance.has_nights() && instance.load_units() > 0; }

  explicit Tours(const Instance& instance);

  Tally tally() const override { return tally_; }
  double first_weight(const Scales& scales) const override { return Capacity::first_weight(scales) / excess_per_load_; }
  double least_weight(const Scales& scales) const override { return Capacity::least_weight(scales) / excess_per_load_; }
  int culprit() const override;

  double price_with(const Quote& quote, double weight) const override;
  double least_price(const Route& route, const Stop& stop, double weight) const override;

  void enter(RouteId id, const Route& route, const StoredRoute* stored) override;
  void commit() override;
  void rollback() override;

 private:
  struct Stage {
    std::vector<Stop> stops;
    bool stays_out = false;
  };
  struct Backup {
    std::size_t index = 0;
    Stage stage;
  };
  /// The days on which a tour leaves home and comes back.
  struct Tour {
    int group = 0;
    Day first = 0;
    Day last = 0;
  };

  std::size_t index_of(int group, Day day) const { return static_cast<std::size_t>(group) * instance_.days() + day; }
  Tour extend(Tour tour) const;
  double excess_of(Tour tour, const Quote* quote) const;
  void weigh(Tour tour);

  const Instance& instance_;
  /// The excess is counted so finely that the hard weight of a rule between routes forbids it.
  double excess_per_load_;
  /// These are by group, and then by day. A tour's excess stands on its first day.
  std::vector<Stage> stages_;
  std::vector<double> excesses_;
  /// Entries past `backed_up_` are kept for their memory.
  std::vector<Backup> old_stages_;
  std::size_t backed_up_ = 0;
  std::vector<std::pair<std::size_t, double>> old_excesses_;
  Tally tally_;
  Tally committed_;
};

}  // namespace rondo::search
