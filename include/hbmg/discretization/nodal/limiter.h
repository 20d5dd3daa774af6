#pragma once

#include <hbmg/discretization/nodal/correction_solver.h>

namespace hbmg
{
/// Brings a time step back within bounds without changing the amount of u. It differs from an
/// upwinded backward Euler step, which is bounded, by fluxes along the edges and a term at each
/// node; just enough of those is cut back. docs/bounds.md has the formulas. Calls are collective.
class StepLimiter
{
public:
  /// What the cuts have added to the domain, by where it came from.
  struct Gain
  {
    double through_boundary = 0.;
    double inside = 0.;
  };

  /// Refers to the terms and the solver, which serves nothing else. `terms_last` promises that all
  /// stages of a step have the same terms.
  StepLimiter(const NodalTerms &terms, CorrectionSolver &solver, const bool terms_last)
    : terms(terms), solver(solver), terms_last(terms_last)
  {
  }

  /// Adds the fluxes of a stage that the terms and `u` are up to date with. The weights of a step's
  /// stages add up to one.
  void add_stage(double weight, const NodalVector &u, const Stage &stage, bool is_first);

  /// `u` is the result of a step from `before`; both have their ghost values. Changes its free
  /// values, and widens the bounds where the upwinded step leaves them. Nothing if that could not
  /// be solved. Its error is held against `scale`.
  std::optional<Gain> limit(const NodalVector &before, double step, double scale,
                            DataBounds &bounds, NodalVector &u);

private:
  struct Mean
  {
    double value = 0.;
    double rate = 0.;
  };

  double mean_flux(unsigned int i, unsigned int j, std::size_t ij, std::size_t ji) const;
  bool solve_upwinded(const NodalVector &before, double step, double scale, NodalVector &u);
  void find_amounts_beyond(const NodalVector &low, double step);

  const NodalTerms &terms;
  CorrectionSolver &solver;
  const bool terms_last;
  /// Weighted sums over the stages that are not in `fluxes`: per node, and of the weights.
  std::vector<Mean> mean;
  double mean_weight = 0.;
  /// Per edge i < j, from i to j. Empty if the terms last.
  std::vector<double> fluxes;
  /// What the step brings beyond the upwinded one, as for FluxCutter.
  NodalTerms::Matrix amounts;

  /// A + M / step, lumped and upwinded; and what it was made for.
  NodalTerms::Matrix upwinded;
  NodalTerms::Loads capacities;
  NodalVector summed_capacities;
  unsigned int version = 0;
  double upwinded_step = 0.;
};
} // namespace hbmg
