// What a rule allows the search to do. Stages and operators ask for these traits, and never for a rule by name.
#pragma once

namespace rondo::search {

/// The defaults are those of a problem without rules. A rule changes only the traits that it affects.
struct Traits {
  /// Parts of two plans can be put together, each at its own price.
  bool separable = true;
  /// A plan stays valid if its customers have some visits from another plan.
  bool exchangeable = true;
  /// A few routes can be searched without the stops of the others.
  bool decomposable = true;
  /// A run of stops can be replaced by its merged segments.
  bool foldable = true;
  /// A run of stops has the same price backwards.
  bool reversible = true;
  /// A route's price is the sum of its trips' prices and of the moves between them.
  bool splits_into_trips = true;
  /// A week's routes stay valid when they are repeated with less work in them.
  bool repeats_weekly = true;
  /// Days, and vehicles, that the problem describes alike can take each other's place.
  bool keeps_day_symmetry = true;
  bool keeps_vehicle_symmetry = true;
  /// Each vehicle must be a group of its own.
  bool tells_vehicles_apart = false;
  /// An insertion can mend a violation that a removal made.
  bool mends_by_insertion = false;
  /// A visit on one day can change the price of a visit on another.
  bool ties_days = false;

  /// Gives the traits of both rules together.
  Traits operator&(const Traits& other) const {
    return {separable && other.separable,
            exchangeable && other.exchangeable,
            decomposable && other.decomposable,
            foldable && other.foldable,
            reversible && other.reversible,
            splits_into_trips && other.splits_into_trips,
            repeats_weekly && other.repeats_weekly,
            keeps_day_symmetry && other.keeps_day_symmetry,
            keeps_vehicle_symmetry && other.keeps_vehicle_symmetry,
            tells_vehicles_apart || other.tells_vehicles_apart,
            mends_by_insertion || other.mends_by_insertion,
            ties_days || other.ties_days};
  }
};

}  // namespace rondo::search
