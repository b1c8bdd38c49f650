#include <fmt/core.h>

#include "server/data/dates.hpp"
#include "server/firms/prospects.hpp"
#include "server/firms/stops.hpp"
#include "server/jobs/figures.hpp"
#include "server/routes/routes.hpp"

namespace rondo::server {
namespace {

/// Gives the latest plan, or with ?published the published one.
const PlanRecord& plan_asked_for(const Standing& firm, const Request& request) {
  flags_among(request, {"published"});
  const bool is_published = !request.flags.empty() && request.flags.back().second != "false";
  if (is_published && !firm.published) throw Refusal(409, "the firm has no published plan; publish a draft first");
  if (firm.latest() == nullptr) throw Refusal(409, "the firm has no plan yet; ask for one, and wait until it is made");
  return is_published ? *firm.published : *firm.latest();
}

Reply get_firm_plan(Site& site, Request& request) {
  require_format(request, {"json", "html", "xlsx", "csv", "geojson", "ics", "page"});
  const Standing firm = site.firms.standing(request.id);
  const PlanRecord& record = plan_asked_for(firm, request);
  return download("plan", request.extension,
                  request.extension == "json" ? site.firms.part_of(record, "plan")
                                              : site.shelf.open(firm.id, record).plan.format(request.extension));
}

Reply get_problem(Site& site, Request& request) {
  return download("problem", "json",
                  site.firms.part_of(plan_asked_for(site.firms.standing(request.id), request), "problem"));
}

Reply get_calls(Site& site, Request& request) {
  const Standing firm = site.firms.standing(request.id);
  return json_reply(
      {{"calls", stored_json(site.firms.part_of(plan_asked_for(firm, request), "calls"), "a plan of this firm")}});
}

Reply get_costs(Site& site, Request& request) {
  const Standing firm = site.firms.standing(request.id);
  Json costs = Json::array();
  for (const auto& [id, visits, share, saving] :
       site.shelf.open(firm.id, plan_asked_for(firm, request)).plan.costs_to_serve())
    costs.push_back({{"id", id}, {"visits", visits}, {"share", share}, {"saving", saving}});
  return json_reply({{"costs", std::move(costs)}});
}

Reply stop_search(Site& site, Request& request) {
  site.firms.standing(request.id);
  site.queue.stop(request.id);
  return firm_status(site, request);
}

Reply publish(Site& site, Request& request) {
  Fields body(parse_object(request.body), "a publication");
  const std::int64_t number = body.whole("draft");
  body.require_no_others();
  const Standing firm = site.firms.standing(request.id);
  Publication publication;
  if (firm.draft && firm.draft->number == number) {
    publication.stops = logged_stops(site.shelf.open(firm.id, *firm.draft).plan);
    if (firm.published)
      publication.renamings = renamings_since(site.firms.facts(firm.id, firm.revision), firm.published->revision);
  }
  site.firms.publish(firm.id, number, publication);
  return firm_status(site, request);
}

struct HandMoves {
  Json dated;
  std::vector<Move> moves;
  OpenPlan open;
};

HandMoves read_hand_moves(Site& site, const Standing& firm, const Request& request) {
  Fields body(parse_object(request.body), "an edit");
  const Json moves = body.list("moves", limits::moves);
  body.require_no_others();
  if (moves.empty()) throw Refusal(400, "an edit needs a move; see /openapi.json");
  for (const Json& one : moves) {
    Fields move(one, "a move");
    for (const char* key : {"id", "to_driver"}) move.text(key);
    for (const char* key : {"date", "to_date"}) {
      if (move.date(key) < firm.first_open)
        throw Refusal(400, move.date(key) + " is over or under way; choose a later day");
    }
    move.require_no_others();
  }
  OpenPlan open = site.shelf.open(firm.id, plan_asked_for(firm, {}));
  return {moves, moves_in(open.problem, moves), std::move(open)};
}

Reply quote_moves(Site& site, Request& request) {
  const auto [dated, moves, open] = read_hand_moves(site, site.firms.standing(request.id), request);
  return json_reply(quote_of(open.problem, open.plan, open.plan.with_moves(moves), moves));
}

/// The moves make a draft at once, without a search.
Reply add_moves(Site& site, Request& request) {
  const Standing firm = site.firms.standing(request.id);
  const auto [dated, moves, open] = read_hand_moves(site, firm, request);
  const PlanRecord& base = *firm.latest();
  Facts facts = site.firms.facts(firm.id, firm.revision);
  facts.add("request", {{"do", "move"}, {"moves", dated}});
  NewPlan draft = compare_with_published(site.logbook, firm, facts, open.plan.with_moves(moves), base.figures);
  draft.problem = site.firms.part_of(base, "problem");
  std::tie(draft.record.last_mark, draft.record.is_on_roads) = std::tie(base.last_mark, base.is_on_roads);
  const Change change{request.caller.name,
                      fmt::format("{} moves to {} on {}", moves.front().id, moves.front().to_vehicle,
                                  dated[0]["to_date"].get<std::string>())};
  if (base.revision != firm.revision || !site.firms.add_change(firm.id, facts, change, &draft, base.number))
    throw Refusal(409, "the plan is being made anew; wait for the draft, and move the visit in that");
  site.queue.abandon(firm.id);
  return firm_status(site, request);
}

Reply get_offers(Site& site, Request& request) {
  const Standing firm = site.firms.standing(request.id);
  const OpenPlan open = site.shelf.open(firm.id, plan_asked_for(firm, request));
  return json_reply(offers_for(Fields(parse_object(request.body), "a prospect"),
                               site.firms.facts(firm.id, firm.latest()->revision, Rows::without_customers), firm, open,
                               site.config));
}

}  // namespace

std::span<const Endpoint> plan_routes() {
  using enum Audience;
  using enum Effort;
  static constexpr auto table = std::to_array<Endpoint>({
      {"GET", "/v1/firms/{id}/plan.{extension}", staff, heavy, get_firm_plan},
      {"GET", "/v1/firms/{id}/problem.json", staff, heavy, get_problem},
      {"GET", "/v1/firms/{id}/calls", staff, heavy, get_calls},
      {"GET", "/v1/firms/{id}/costs", staff, heavy, get_costs},
      {"POST", "/v1/firms/{id}/stop", staff, light, stop_search},
      {"POST", "/v1/firms/{id}/publications", staff, heavy, publish, limits::edit_bytes},
      {"POST", "/v1/firms/{id}/quotes", staff, heavy, quote_moves, limits::edit_bytes},
      {"POST", "/v1/firms/{id}/moves", staff, heavy, add_moves, limits::edit_bytes},
      {"POST", "/v1/firms/{id}/offers", staff, heavy, get_offers, limits::edit_bytes},
  });
  return table;
}

}  // namespace rondo::server
