#pragma once

#include <hbmg/discretization/nodal/nodal_terms.h>
#include <hbmg/discretization/system_builder.h>
#include <hbmg/solver/linear_solver.h>

namespace hbmg
{
/// What many linear solves have cost.
struct SolveTally
{
  SolveReport last;
  unsigned int solves = 0;
  unsigned int setups = 0;
  unsigned int iterations = 0;
  double setup_seconds = 0.;
  double solve_seconds = 0.;
};

/// Solves with a matrix on the pattern of NodalTerms for a change of the free nodes, and keeps its
/// set-up until the next matrix. Calls are collective.
class CorrectionSolver
{
public:
  /// What the error and the residual of a change are held against, if its own variation and the
  /// norm of the residual at its start are less.
  struct Leeway
  {
    double scale = 0.;
    double residual = 0.;
  };

  /// Refers to the terms and the tally. `mesh` is as for LinearSolver::set_matrix().
  CorrectionSolver(const NodalTerms &terms, const SolverParameters &parameters,
                   std::function<MeshInformation()> mesh, SolveTally &tally);

  /// `tolerance` replaces that of the parameters.
  void set_matrix(const NodalTerms::Matrix &values, std::optional<double> tolerance = {});

  /// The change that takes `residual` to zero, without ghost values. Returns whether the solve
  /// converged.
  bool solve(const NodalVector &residual, const Leeway &leeway, NodalVector &change);

  std::vector<unsigned char> vertex_levels() const { return solver.vertex_levels(); }

private:
  const NodalTerms &terms;
  const SolverParameters parameters;
  const std::function<MeshInformation()> describe_mesh;
  SolveTally &tally;
  /// The mesh does not change, and describing it is a good part of a set-up.
  std::optional<MeshInformation> mesh;
  SystemMatrix matrix;
  SystemVector right_hand_side;
  SystemVector unknowns;
  LinearSolver solver;
};
} // namespace hbmg
