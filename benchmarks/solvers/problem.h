#pragma once

#include <hbmg/solver/linear_solver.h>

#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

#include <filesystem>

namespace hbmg::benchmark
{
using Vector = LinearSolver::Vector;

/// What is measured once, where the system is assembled. The same on all ranks.
struct SystemFacts
{
  bool symmetric = false;
  double matvec_seconds = 0.;
  /// What it took to get the MeshInformation, which is a part of our set-up.
  double mesh_seconds = 0.;
};

/// A system apart from its mesh, so that a process can solve it without having assembled it.
/// Calls are collective.
struct Problem
{
  /// Times `system.mesh`. Multiplies each equation by 10^k, for a seeded random integer k with
  /// |k| <= `row_decades`.
  Problem(const LinearSystem &system, unsigned int row_decades);

  /// Loads what store() wrote, from the same build on as many ranks.
  explicit Problem(const std::filesystem::path &directory);

  /// One file for each rank.
  void store(const std::filesystem::path &directory) const;

  LinearSolver::SparseMatrix matrix;
  Vector right_hand_side;
  MeshInformation mesh;
  SystemFacts facts;
};

/// Calls `visit` with each array of a MeshInformation.
template <typename Mesh, typename Visit>
void for_each_array(Mesh &mesh, const Visit &visit)
{
  // Named one by one, so that a new member cannot be forgotten. The cells are linear and refined.
  [[maybe_unused]] auto &[genealogy, positions, rediscretize, has_higher_degree,
                          has_stretched_cells] = mesh;
  auto &[starts, parents, weights, drifts, peclet_numbers] = genealogy;
  visit(starts);
  visit(parents);
  visit(weights);
  visit(drifts);
  visit(peclet_numbers);
  visit(positions);
}
} // namespace hbmg::benchmark
