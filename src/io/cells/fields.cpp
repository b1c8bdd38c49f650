#include "io/cells/fields.hpp"

#include <algorithm>
#include <array>

namespace rondo::io {
namespace known {

using enum ValueType;

// The first seven are those of any site.
constexpr auto customers = std::to_array<Field>({
    {"id", text,
     "customerid customerno customernumber customernr customercode custid custno clientid clientno accountid accountno "
     "accountnumber siteid storeid storeno storenumber locationid stopid orderid orderno ordernumber jobid code ref "
     "reference no nr number",
     "Any text, different for each."},
    {"name", text,
     "customername clientname accountname sitename storename companyname locationname customer client company store "
     "site "
     "shop outlet account depot location",
     "Shown on the map and the driver sheets."},
    {"lat", latitude, "latitude gpslat gpslatitude latitudewgs84", "Degrees north, such as 52.0907."},
    {"lon", longitude, "longitude long lng gpslon gpslong gpslng gpslongitude longitudewgs84",
     "Degrees east, such as 5.1214."},
    {"coordinates", coordinates, "coords gps latlon latlong latlng latitudelongitude",
     "Latitude and longitude in one cell."},
    {"x", number, "xcoord xcoordinate easting", "On a plane, where time equals distance. For degrees, use lon."},
    {"y", number, "ycoord ycoordinate northing", "On a plane, where time equals distance. For degrees, use lat."},
    {"type", role, "kind role", "A row of the type depot or warehouse is a depot."},
    {"frequency", frequency,
     "visitfrequency servicefrequency callfrequency freq howoften schedule interval cycle recurrence "
     "visitsperweek=per_week visitsaweek=per_week visitsweek=per_week weeklyvisits=per_week timesperweek=per_week "
     "perweek=per_week frequencyperweek=per_week weeklyfrequency=per_week collectionsperweek=per_week "
     "deliveriesperweek=per_week visitspermonth=per_month visitsmonth=per_month monthlyvisits=per_month "
     "timespermonth=per_month permonth=per_month frequencypermonth=per_month visitsperquarter=per_quarter "
     "visitsperyear=per_year weeksbetweenvisits=weeks everyweeks=weeks frequencyweeks=weeks intervalweeks=weeks "
     "daysbetweenvisits=days everydays=days frequencydays=days intervaldays=days",
     "weekly, every 2 weeks, monthly, 2x per week, daily, Mon/Thu. Empty: one visit."},
    {"visit_days", visit_days,
     "days day visitday deliverydays deliveryday collectiondays collectionday servicedays weekdays weekday",
     "Alone: a visit on each of these days. With a frequency: only on these days."},
    {"service", duration,
     "servicetime serviceduration visittime visitduration visitlength duration stoptime timeonsite timeatcustomer "
     "minutes minutespervisit unloadingtime",
     "Minutes at the stop."},
    {"setup", duration, "setuptime parking parkingtime", "Minutes to park, once for all jobs at an address."},
    {"demand", load,
     "load quantity qty demandpervisit loadpervisit weight=weight volume=volume pallets=pallets boxes=boxes "
     "crates=crates kg=kg litres=l liters=l",
     "The load of each visit. Name its unit in brackets, as in the vehicles' capacity."},
    {"daily_demand", load, "demandperday dailyusage", "A visit brings this much for each day until the next."},
    {"daily_buildup", load, "buildupperday", "A visit collects this much for each day since the last."},
    {"windows", hours,
     "openinghours openhours openingtimes businesshours hours timewindow timewindows window deliverywindow",
     "Service starts within these: 8:00-12:00 13:30-17:00, or Mon-Fri 9-17; Sat 9-12. Empty: any time."},
    {"opens", opens,
     "open openfrom opensat opentime openingtime windowstart timewindowstart twstart earliest readytime from",
     "The earliest start of service."},
    {"closes", closes,
     "close openuntil opento closesat closetime closingtime windowend timewindowend twend latest duetime until to",
     "The latest start of service."},
    {"mon", weekday, "monday mondayhours monhours", "That weekday's hours, or an x for a visit."},
    {"tue", weekday, "tuesday tues tuesdayhours tuehours", "That weekday's hours, or an x for a visit."},
    {"wed", weekday, "wednesday wednesdayhours wedhours", "That weekday's hours, or an x for a visit."},
    {"thu", weekday, "thursday thur thurs thursdayhours thuhours", "That weekday's hours, or an x for a visit."},
    {"fri", weekday, "friday fridayhours frihours", "That weekday's hours, or an x for a visit."},
    {"sat", weekday, "saturday saturdayhours sathours", "That weekday's hours, or an x for a visit."},
    {"sun", weekday, "sunday sundayhours sunhours", "That weekday's hours, or an x for a visit."},
    {"closed", closed, "closedon closeddates closeddays closeddate holidays",
     "Weekdays or dates: Mon, 2027-01-11 to 2027-01-15."},
    {"visits.count", count, "visits numberofvisits totalvisits", "Visits in the whole plan: 4, or 3-5."},
    {"visits.min_gap", whole, "mingap minimumgap mindaysbetweenvisits", "The fewest days from one visit to the next."},
    {"visits.max_gap", whole, "maxgap maximumgap maxdaysbetweenvisits", "The most days from one visit to the next."},
    {"visits.every", whole, "", "Exactly so many days from one visit to the next."},
    {"visits.days", days, "alloweddays possibledays opendays availabledays", "Visits fall only on these days."},
    {"visits.first_day", day, "firstday earliestdate earliestday notbefore",
     "No visit before this date or day number."},
    {"visits.last_day", day, "lastday latestdate latestday duedate deadline",
     "No visit after this date or day number."},
    {"visits.patterns", patterns, "patterns pattern", "The choices of days: 1, 3 | 2, 4."},
    {"skills", list, "skill requiredskills skillsrequired needs requires", "The vehicle needs all of these."},
    {"vehicles", list, "vehicle allowedvehicles assignedvehicle", "Only these vehicles may come."},
    {"known_from", day, "", "For a rolling horizon: the first day for which the order is known."},
    {"penalty", amount, "skipcost", "Makes the customer optional: the cost of leaving it out."},
    {"same_driver", flag, "onedriver fixeddriver",
     "Yes if one vehicle makes all its visits. Empty: as in the settings."},
    {"time_spread", time_rule, "",
     "Any two visits start at least so many minutes apart; or no. Empty: as in the settings."},
    {"time_band", time_rule, "",
     "Any two visits start at most so many minutes apart; or no. Empty: as in the settings."},
    {"supply_point", text, "", "The id of the supply point that its goods come from."},
    {"unlocated", flag, "", "Yes while the address is not known. The customer is listed as unserved."},
});
constexpr std::size_t site_field_count = 7;

/// Those of any site, and then these.
template <std::size_t count>
constexpr auto site_fields(const std::array<Field, count>& own) {
  std::array<Field, site_field_count + count> fields{};
  std::ranges::copy(own, std::copy_n(customers.begin(), site_field_count, fields.begin()));
  return fields;
}

constexpr auto facilities = site_fields(std::to_array<Field>({
    {"service", duration, "servicetime duration minutes tippingtime loadingtime", "Minutes to tip or to refill."},
    {"windows", hours, "openinghours openhours hours timewindow", "Service starts within these. Empty: any time."},
}));

constexpr auto supply_points = site_fields(std::to_array<Field>({
    {"opens", time, "open opensat opentime openingtime", "When loading starts."},
    {"loading", duration, "loadingtime", "Minutes to load."},
    {"max_wait", duration, "maximumwait", "How many minutes early a vehicle may arrive. Empty: no limit."},
}));

constexpr auto vehicles = std::to_array<Field>({
    {"id", text, "vehicleid vehicle name vehiclename van truck driver rep type",
     "With a count, the vehicles are id-1, id-2 and so on."},
    {"count", whole, "number quantity qty howmany numberofvehicles", "How many are alike. Empty: one."},
    {"start", depot, "startdepot depot base home startsat",
     "A depot's id, or none to start at the first customer. Empty: the first depot."},
    {"end", depot, "enddepot endsat", "A depot's id, or none to end at the last customer. Empty: where it starts."},
    {"capacity", load,
     "maxload payload maxweight=weight maxvolume=volume weight=weight volume=volume pallets=pallets boxes=boxes "
     "crates=crates",
     "The most that it carries. Empty: no limit."},
    {"days", days, "workdays workingdays", "Mon-Fri, or dates. Empty: all days."},
    {"days_off", closed, "dayoff holidays off", "Dates on which it does not work."},
    {"shift", span, "workinghours hours workhours", "From the earliest departure to the latest return: 07:30-16:30."},
    {"shift_start", opens, "starttime from earliestdeparture", "The earliest departure."},
    {"shift_end", closes, "endtime to until latestreturn", "The latest return."},
    {"max_duration", duration, "maximumduration maxtime maxhours=h maxhoursperday=h",
     "The longest day, in minutes or as 8:00."},
    {"max_distance", amount, "maximumdistance range maxkm", "The most that it drives in a day."},
    {"break.duration", duration, "break breaklength lunch lunchbreak", "Minutes."},
    {"break.window", span, "breakbetween lunchwindow lunchbetween", "The break starts within this: 11:30-13:30."},
    {"skills", list, "skill equipment", "What it can do or has on board."},
    {"reloads", list, "facilities reloadsat tipsat", "The ids of the facilities at which it may tip or refill."},
    {"end_empty", flag, "endsempty", "Yes if its last stop must be one of its facilities."},
    {"cost.per_distance", amount, "costperkm perkm", "The cost of a kilometre. Empty: 1."},
    {"cost.per_minute", amount, "costperhour=h perhour=h hourlycost=h hourlyrate=h",
     "The cost of a minute on the road."},
    {"cost.per_day", amount, "dailycost fixedcost perday", "The cost of each day that it is used."},
    {"cost.per_horizon", amount, "costpervehicle", "The cost of using it at all."},
});

constexpr auto settings = std::to_array<Field>({
    {"version", whole, "", "Of the format."},
    {"name", text, "title", "The plan's title."},
    {"horizon.start", date, "start startdate firstday", "The date of day 1. Empty: a Monday."},
    {"horizon.days", whole, "days horizon numberofdays planningdays", "How many days to plan."},
    {"horizon.cyclic", flag, "cyclic repeats repeating", "Yes if the plan repeats."},
    {"travel.metric", text, "metric", "haversine, euclidean, matrix or osrm."},
    {"travel.speed", amount, "speed averagespeed", "In km/h, for travel as the crow flies. Empty: 40."},
    {"travel.detour", amount, "detour detourfactor", "The road's length over the straight line's. Empty: 1.3."},
    {"travel.rounding", text, "rounding", "none, floor or nearest."},
    {"travel.decimals", whole, "decimals", "Of the rounding."},
    {"travel.url", text, "url osrm roadserver", "The address of your OSRM server, for real roads."},
    {"travel.profile", text, "profile", "The server's profile. Empty: driving."},
    {"travel.timeout", amount, "timeout", "Seconds to wait for each of its answers."},
    {"travel.distance_unit", text, "distanceunit distanceunits", "Of the distances sheet: km, m or mi."},
    {"travel.duration_unit", text, "durationunit durationunits timeunit", "Of the durations sheet: min, s or h."},
    {"rules.same_driver", flag, "samedriver", "Yes if one vehicle makes all visits to a customer."},
    {"rules.no_crossings", flag, "nocrossings", "Yes if no two legs between customers may cross on a day."},
    {"rules.no_waiting", flag, "nowaiting", "Yes if a vehicle may never idle."},
    {"rules.time_spread", time_rule, "timespread",
     "Any two visits to a customer start at least so many minutes apart."},
    {"rules.time_band", time_rule, "timeband", "Any two visits to a customer start at most so many minutes apart."},
    {"rules.fewest_vehicles", flag, "fewestvehicles", "Yes if a smaller fleet beats any saving."},
    {"rules.move_visits", whole, "movevisits", "A visit that its day cannot take may move by so many days."},
    {"balance.vehicles", amount, "", "Evens out the vehicles' hours. 0: off; 1: usual; more: at a higher cost."},
    {"balance.days", amount, "", "Evens out the days' hours. 0: off; 1: usual; more: at a higher cost."},
    {"balance", text, "", "vehicles, days or both."},
    {"depot", text, "", "Its latitude and longitude, or a row of the customer list."},
    {"vehicles.*.count", whole, "vehicles numberofvehicles", "How many vehicles."},
    {"vehicles.*.days", days, "workdays workingdays", "Mon-Fri."},
    {"vehicles.*.days_off", closed, "daysoff holidays", "Dates on which nobody works."},
    {"vehicles.*.shift", span, "shift workinghours", "07:30-16:30."},
    {"vehicles.*.capacity", load, "capacity", "The most that a vehicle carries."},
    {"vehicles.*.break.duration", duration, "break", "Minutes."},
    {"vehicles.*.break.window", span, "breakwindow", "11:30-13:30."},
    {"customers.*.service", duration, "service servicetime", "Minutes at a stop, where the list does not say."},
});

}  // namespace known

std::span<const Field> customer_fields() { return known::customers; }
std::span<const Field> depot_fields() { return std::span(known::customers).first(known::site_field_count); }
std::span<const Field> facility_fields() { return known::facilities; }
std::span<const Field> supply_point_fields() { return known::supply_points; }
std::span<const Field> vehicle_fields() { return known::vehicles; }
std::span<const Field> setting_fields() { return known::settings; }

}  // namespace rondo::io
