#include "exact/master/master.hpp"

#include <algorithm>
#include <cmath>

namespace rondo::exact {
namespace {

constexpr std::size_t first_schedules = 30;
constexpr double least_value = 1e-7;

std::vector<Variable> first_variables(const Instance& instance) {
  std::vector<Variable> variables;
  for (int customer = any; customer < instance.customers(); ++customer) variables.emplace_back(Slack{customer});
  for (int customer = 0; customer < instance.customers(); ++customer) {
    const Client& client = instance.client(customer);
    for (std::size_t index = 0; index < std::min(client.schedules.size(), first_schedules) && !client.is_single;
         ++index)
      variables.emplace_back(std::make_shared<const Schedule>(client.schedules[index]));
  }
  return variables;
}

bool is_allowed(const Variable& variable, const Domain& domain) {
  if (const auto* route = std::get_if<RoutePtr>(&variable)) return domain.allows(**route);
  const auto* schedule = std::get_if<SchedulePtr>(&variable);
  return schedule == nullptr || domain.allows(**schedule);
}

/// Removes the entries at these ascending positions.
template <class Item>
void erase_at(std::vector<Item>& items, std::span<const int> positions, int first = 0) {
  std::size_t kept = 0;
  auto next = positions.begin();
  for (int index = 0; index < std::ssize(items); ++index) {
    if (next != positions.end() && *next == first + index) {
      ++next;
    } else {
      std::swap(items[kept++], items[index]);
    }
  }
  items.resize(kept);
}

}  // namespace

Master::Master(const Instance& instance, const Layout& layout, const Deadline& deadline, const Snapshot& snapshot)
    : instance_(instance),
      layout_(layout),
      scale_(100 / instance.typical_cost()),
      simplex_(deadline),
      may_skip_(instance.customers()),
      slack_cost_(std::max(snapshot.slack_cost, 3 * instance.typical_cost() * instance.days())) {
  std::vector<lp::Row> rows(instance.customers(), {.terms = {}, .lower = 1, .upper = 1});
  rows.resize(layout.rows(), {.terms = {}, .lower = 0, .upper = 0});
  for (const std::vector<Day>& days : layout.classes()) {
    for (int group = 0; group < std::ssize(instance.groups()); ++group)
      rows[layout.fleet_row(days.front(), group)] = {
          .terms = {}, .upper = static_cast<double>(days.size()) * instance.vehicles(group, days.front())};
  }
  simplex_.add_rows(rows);
  add(snapshot.constraints);
  add(snapshot.variables.empty() ? first_variables(instance) : snapshot.variables);
  if (!snapshot.basis.empty()) simplex_.set_basis(snapshot.basis);
}

std::vector<RoutePtr> Master::routes() const {
  std::vector<RoutePtr> routes;
  for (const Variable& variable : variables_) {
    if (const auto* route = std::get_if<RoutePtr>(&variable)) routes.push_back(*route);
  }
  return routes;
}

Snapshot Master::snapshot() const { return {variables_, constraints_, simplex_.basis(), slack_cost_}; }

bool Master::is_artificial(const Variable& variable) const {
  const auto* slack = std::get_if<Slack>(&variable);
  return slack != nullptr && (slack->customer == any || !may_skip_[slack->customer]);
}

double Master::cost_of(const Variable& variable) const {
  if (const auto* route = std::get_if<RoutePtr>(&variable)) return (*route)->cost;
  if (const auto* slack = std::get_if<Slack>(&variable))
    return is_artificial(variable) ? slack_cost_ : instance_.client(slack->customer).penalty;
  return 0;
}

double Master::coefficient(const Constraint& constraint, const Variable& variable) const {
  if (const auto* route = std::get_if<RoutePtr>(&variable))
    return constraint.coefficient(instance_, **route, layout_.class_of((*route)->day));
  const auto* slack = std::get_if<Slack>(&variable);
  return slack != nullptr && slack->customer == any && constraint.lower > -infinity ? 1 : 0;
}

std::vector<lp::Term> Master::terms_of(const Variable& variable) const {
  std::vector<lp::Term> terms;
  if (const auto* route = std::get_if<RoutePtr>(&variable)) {
    for (const Step step : (*route)->steps)
      terms.push_back({layout_.part_row(instance_.find_part(step.customer, (*route)->day, step.span))});
    terms.push_back({layout_.fleet_row((*route)->day, (*route)->group)});
  } else if (const auto* schedule = std::get_if<SchedulePtr>(&variable)) {
    terms.push_back({instance_.parts()[(*schedule)->front()].customer});
    for (const int part : **schedule) terms.push_back({layout_.part_row(part), -1});
    return terms;
  } else if (const int customer = std::get<Slack>(variable).customer; customer != any) {
    return {{customer}};
  }
  for (int index = 0; index < std::ssize(constraints_); ++index) {
    if (const double value = coefficient(*constraints_[index], variable); value != 0)
      terms.push_back({layout_.rows() + index, value});
  }
  return terms;
}

lp::Row Master::row_of(const Constraint& constraint) const {
  lp::Row row{.terms = {}, .lower = constraint.lower, .upper = constraint.upper};
  for (int index = 0; index < std::ssize(variables_); ++index) {
    if (const double value = coefficient(constraint, variables_[index]); value != 0)
      row.terms.push_back({index, value});
  }
  return row;
}

void Master::restrict(const Domain& domain, const Neighbourhoods& neighbourhoods) {
  for (int index = 0; index < std::ssize(variables_); ++index) {
    const Variable& variable = variables_[index];
    if (const auto* slack = std::get_if<Slack>(&variable); slack != nullptr && slack->customer != any) {
      may_skip_[slack->customer] = domain.may_skip(slack->customer);
      simplex_.set_cost(index, scale_ * cost_of(variable));
    }
    const auto* route = std::get_if<RoutePtr>(&variable);
    if (states_[index] != State::free ||
        (is_allowed(variable, domain) && (route == nullptr || neighbourhoods.allows(**route))))
      continue;
    states_[index] = State::barred;
    simplex_.set_range(index, 0, 0);
    wants_dual_ = true;
  }
}

void Master::add(std::span<const ConstraintPtr> constraints) {
  std::vector<lp::Row> rows;
  for (const ConstraintPtr& constraint : constraints) rows.push_back(row_of(*constraints_.emplace_back(constraint)));
  simplex_.add_rows(rows);
  wants_dual_ = wants_dual_ || !rows.empty();
}

void Master::add(std::span<const Variable> variables) {
  std::vector<lp::Column> columns;
  for (const Variable& variable : variables)
    columns.push_back({.cost = scale_ * cost_of(variables_.emplace_back(variable)), .terms = terms_of(variable)});
  states_.resize(variables_.size(), State::free);
  simplex_.add_columns(columns);
}

void Master::pin(const RoutePtr& route) {
  const auto is_it = [&](const Variable& variable) {
    return variable.index() == 2 && std::get<RoutePtr>(variable) == route;
  };
  const auto index = static_cast<int>(std::ranges::find_if(variables_, is_it) - variables_.begin());
  states_[index] = State::pinned;
}

void Master::set_covering(bool covering) {
  is_covering_ = covering;
  for (int row = 0; row < layout_.first_fleet_row(); ++row) {
    const double wanted = row < instance_.customers() ? 1 : 0;
    simplex_.set_row_range(row, wanted, covering ? infinity : wanted);
  }
  wants_dual_ = !covering;
}

void Master::raise_slack_cost() {
  slack_cost_ *= 10;
  for (int index = 0; index <= instance_.customers(); ++index)
    simplex_.set_cost(index, scale_ * cost_of(variables_[index]));
}

void Master::drop_routes(std::size_t kept) {
  std::vector<std::pair<double, int>> ranked;
  for (int index = 0; index < std::ssize(variables_); ++index) {
    if (variables_[index].index() == 0 || states_[index] == State::pinned || simplex_.is_basic(index)) continue;
    const bool is_barred = states_[index] == State::barred;
    if (is_barred || variables_[index].index() == 2)
      ranked.emplace_back(is_barred ? infinity : simplex_.reduced_costs()[index], index);
  }
  std::ranges::sort(ranked);
  std::vector<int> dropped;
  for (std::size_t rank = 0; rank < ranked.size(); ++rank) {
    if (rank >= kept || ranked[rank].first == infinity) dropped.push_back(ranked[rank].second);
  }
  if (dropped.empty()) return;
  std::ranges::sort(dropped);
  simplex_.remove_columns(dropped);
  erase_at(variables_, dropped);
  erase_at(states_, dropped);
}

void Master::drop_slack_cuts() {
  std::vector<int> dropped;
  for (int index = 0; index < std::ssize(constraints_); ++index) {
    if (constraints_[index]->is_cut() && simplex_.is_slack(layout_.rows() + index))
      dropped.push_back(layout_.rows() + index);
  }
  if (dropped.empty()) return;
  simplex_.remove_rows(dropped);
  erase_at(constraints_, dropped, layout_.rows());
}

lp::Outcome Master::solve() {
  return std::exchange(wants_dual_, false) ? simplex_.solve_dual() : simplex_.solve_primal();
}

bool Master::uses_artificials() const {
  for (int index = 0; index <= instance_.customers(); ++index) {
    if (is_artificial(variables_[index]) && simplex_.values()[index] > least_value) return true;
  }
  return false;
}

std::vector<Use> Master::uses() const {
  std::vector<Use> uses;
  for (std::size_t index = 0; index < variables_.size(); ++index) {
    const auto* route = std::get_if<RoutePtr>(&variables_[index]);
    if (route == nullptr || simplex_.values()[index] <= least_value) continue;
    const std::span days = layout_.class_of((*route)->day);
    for (const Day day : days)
      uses.push_back({*route, day, simplex_.values()[index] / static_cast<double>(days.size())});
  }
  return uses;
}

Duals Master::duals() const {
  Duals duals(simplex_.duals().begin(), simplex_.duals().end());
  for (int row = 0; row < std::ssize(duals); ++row) {
    const Constraint* const constraint = row >= layout_.rows() ? constraints_[row - layout_.rows()].get() : nullptr;
    duals[row] /= scale_;
    if (row < layout_.first_fleet_row()) continue;
    if (constraint == nullptr || constraint->lower == -infinity) duals[row] = std::min(duals[row], 0.0);
    if (constraint != nullptr && constraint->upper == infinity) duals[row] = std::max(duals[row], 0.0);
    if (std::abs(duals[row]) < 1e-3 * noise()) duals[row] = 0;
  }
  return duals;
}

double Master::reduced_cost(const Variable& variable, const Duals& duals) const {
  double cost = cost_of(variable);
  for (const lp::Term term : terms_of(variable)) cost -= term.value * duals[term.index];
  return cost;
}

double Master::probe(const Domain& domain, const ConstraintPtr& constraint, int pivots) {
  const lp::Basis basis = simplex_.basis();
  std::vector<int> barred;
  for (int index = 0; index < std::ssize(variables_) && !constraint; ++index) {
    const auto* slack = std::get_if<Slack>(&variables_[index]);
    const bool must_serve = slack != nullptr && !is_artificial(*slack) && !domain.may_skip(slack->customer);
    if (states_[index] == State::free && (must_serve || !is_allowed(variables_[index], domain)))
      simplex_.set_range(barred.emplace_back(index), 0, 0);
  }
  if (constraint) simplex_.add_rows(std::array{row_of(*constraint)});
  const double result = simplex_.solve_dual(pivots) == lp::Outcome::infeasible ? infinity : cost();
  if (constraint) simplex_.remove_rows(std::array{simplex_.rows() - 1});
  for (const int index : barred) simplex_.set_range(index, 0, infinity);
  simplex_.set_basis(basis);
  return result;
}

}  // namespace rondo::exact
