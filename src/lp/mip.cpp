#include "lp/mip.hpp"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglClique.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <CglProbing.hpp>
#include <OsiClpSolverInterface.hpp>

#include "lp/coin.hpp"
#include "lp/scaling.hpp"

namespace rondo::lp {
namespace {

/// Cbc takes a node whose simplex was stopped for infeasible. So its word counts only until the deadline, and the last
/// bound before that is kept here.
class Overseer : public CbcEventHandler {
 public:
  Overseer(const MipOptions& options, const Scaling& scaling, double& bound)
      : options_(&options), scaling_(&scaling), bound_(&bound) {}

  CbcAction event(CbcEvent which) override {
    if (which != node && which != treeStatus) return noAction;
    if (options_->deadline.passed()) return stop;
    if (which != node || model_->parentModel() != nullptr) return noAction;
    *bound_ =
        std::max(*bound_, scaling_->cost_from_solver(std::min(model_->getBestPossibleObjValue(), model_->getCutoff())));
    if (options_->progress)
      options_->progress(
          model_->bestSolution() != nullptr ? scaling_->cost_from_solver(model_->getObjValue()) : infinity, *bound_);
    return noAction;
  }
  CbcEventHandler* clone() const override { return new Overseer(*this); }

 private:
  const MipOptions* options_;
  const Scaling* scaling_;
  double* bound_;
};

class UserCuts : public CglCutGenerator {
 public:
  UserCuts(const MipOptions& options, const Scaling& scaling) : options_(&options), scaling_(&scaling) {}

  void generateCuts(const OsiSolverInterface& solver, OsiCuts& cuts, const CglTreeInfo /*info*/) override {
    if (options_->deadline.passed()) return;
    for (const Row& row :
         scaling_->to_solver(options_->separate(scaling_->values_from_solver(solver.getColSolution())))) {
      const Packed packed = pack({&row, 1});
      OsiRowCut cut;
      cut.setRow(packed.starts.back(), packed.indices.data(), packed.values.data());
      cut.setLb(packed.lower.front());
      cut.setUb(packed.upper.front());
      cut.setGloballyValid();
      cuts.insert(cut);
    }
  }
  CglCutGenerator* clone() const override { return new UserCuts(*this); }

 private:
  const MipOptions* options_;
  const Scaling* scaling_;
};

void load(const Model& model, const Scaling& scaling, OsiClpSolverInterface& solver) {
  Packed columns;
  std::vector<double> costs;
  for (int index = 0; index < std::ssize(model.variables); ++index) {
    const Variable variable = scaling.to_solver(index, model.variables[index]);
    columns.add({}, variable.lower, variable.upper);
    costs.push_back(variable.cost);
  }
  const Packed rows = pack(scaling.to_solver(model.rows));
  const CoinPackedMatrix matrix(false, columns.size(), rows.size(), rows.starts.back(), rows.values.data(),
                                rows.indices.data(), rows.starts.data(), nullptr);
  solver.loadProblem(matrix, columns.lower.data(), columns.upper.data(), costs.data(), rows.lower.data(),
                     rows.upper.data());
  for (int index = 0; index < columns.size(); ++index) {
    if (model.variables[index].integer) solver.setInteger(index);
  }
  solver.messageHandler()->setLogLevel(0);
  // Otherwise Clp puts in a Ctrl-C handler of its own.
  ClpSolve way;
  way.setSpecialOption(2, 1);
  way.setSolveType(ClpSolve::useDual);
  solver.setSolveOptions(way);
}

void set_priorities(CbcModel& cbc, const Model& model) {
  std::vector<int> ranks;
  for (const Variable& variable : model.variables) {
    if (variable.integer) ranks.push_back(1 + variable.rank);
  }
  if (!ranks.empty()) cbc.passInPriorities(ranks.data(), false);
}

void add_tools(CbcModel& cbc, const MipOptions& options, const Scaling& scaling) {
  if (options.separate) {
    UserCuts cuts(options, scaling);
    cbc.addCutGenerator(&cuts, 1, "own");
  }
  if (options.needs_cuts || options.is_delicate) return;
  CglProbing probing;
  CglGomory gomory;
  CglKnapsackCover covers;
  CglMixedIntegerRounding2 rounding;
  CglClique cliques;
  cliques.setStarCliqueReport(false);
  cliques.setRowCliqueReport(false);
  for (CglCutGenerator* generator :
       std::initializer_list<CglCutGenerator*>{&probing, &gomory, &covers, &rounding, &cliques})
    cbc.addCutGenerator(generator, -1);
  CbcRounding rounder(cbc);
  CbcHeuristicDiveCoefficient diver(cbc);
  cbc.addHeuristic(&rounder);
  cbc.addHeuristic(&diver);
}

MipResult without_variables(const Model& model, double cutoff) {
  const bool holds =
      cutoff > 0 && std::ranges::all_of(model.rows, [](const Row& row) { return row.lower <= 0 && row.upper >= 0; });
  return holds ? MipResult{std::vector<double>(), 0, 0, true} : MipResult{std::nullopt, infinity, cutoff, true};
}

}  // namespace

MipResult solve_mip(const Model& model, const MipOptions& options) {
  if (model.variables.empty()) return without_variables(model, options.cutoff);
  MipResult result;
  OsiClpSolverInterface solver;
  const Scaling scaling(model);
  load(model, scaling, solver);
  const Watch watch(options.deadline);
  solver.getModelPtr()->passInEventHandler(&watch);
  solver.initialSolve();
  if (options.deadline.passed()) return result;
  if (solver.isProvenPrimalInfeasible()) return {std::nullopt, infinity, options.cutoff, true};
  if (solver.isProvenOptimal()) result.bound = std::min(scaling.cost_from_solver(solver.getObjValue()), options.cutoff);

  CbcModel cbc(solver);
  cbc.setLogLevel(0);
  cbc.setUseElapsedTime(true);
  cbc.setMaximumSeconds(std::min(1e9, options.deadline.seconds_left()));
  cbc.setCutoffIncrement(1e-7);
  cbc.setAllowableGap(1e-7);
  cbc.setIntegerTolerance(1e-7);
  if (options.cutoff < infinity) cbc.setCutoff(scaling.cost_to_solver(options.cutoff));
  const Overseer overseer(options, scaling, result.bound);
  cbc.passInEventHandler(&overseer);
  cbc.setNumberBeforeTrust(1);
  set_priorities(cbc, model);
  add_tools(cbc, options, scaling);
  cbc.branchAndBound();

  if (cbc.bestSolution() != nullptr) {
    result.values = scaling.values_from_solver(cbc.bestSolution());
    result.cost = scaling.cost_from_solver(cbc.getObjValue());
  }
  result.finished = cbc.status() == 0 && !options.deadline.passed();
  result.bound = std::min({result.finished ? infinity : result.bound, result.cost, options.cutoff});
  return result;
}

}  // namespace rondo::lp
