#pragma once

#include <hbmg/discretization/nodal_pattern.h>
#include <hbmg/model/data_bounds.h>

namespace hbmg
{
/// Stands for du/dt in an implicit stage: `factor` (u - `origin`). Without it, the problem is
/// steady.
struct Stage
{
  double factor;
  /// With its ghost values.
  const NodalVector &origin;
};

/// The terms of M du/dt + A u = G on all nodes but the hanging and periodic ones, with the rows and
/// columns of the Dirichlet nodes. Each rank has those of its own cells.
struct NodalTerms
{
  /// On the pattern.
  using Matrix = std::vector<double>;
  /// Per row, not yet summed over the ranks.
  using Loads = std::vector<double>;

  enum class Role : std::uint8_t
  {
    free,
    fixed,
    follower
  };

  /// Calls visit(i, j, ij, ji) for each pair i < j, with the positions of both its entries.
  template <typename Visit>
  void for_each_edge(const Visit &visit) const
  {
    for (unsigned int i = 0; i < pattern.n_rows(); ++i)
      for (unsigned int k = pattern.starts[i] + 1; k < pattern.starts[i + 1]; ++k)
        if (const unsigned int j = pattern.columns[k]; i < j)
          visit(i, j, k, transposed[k]);
  }

  /// Over the ranks, with ghost values. Collective.
  NodalVector summed(const Loads &loads) const;
  Loads row_sums(const Matrix &matrix) const;
  Loads column_sums(const Matrix &matrix) const;

  /// Of the owned values whose role is one of these, over all ranks. Collective.
  DataBounds range_of(const NodalVector &u, std::initializer_list<Role> among) const;

  /// M du/dt + A u - G in the owned rows of one role, and zero in the others. `u` has its ghost
  /// values. Collective.
  void residual(const NodalVector &u, const Stage *stage, Role role, NodalVector &result) const;

  NodalPattern pattern;
  std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;
  std::vector<Role> roles = {};

  Matrix steady = {};
  Loads load = {};
  /// Empty in a steady problem.
  Matrix mass = {};
  /// What dependence on u adds to the Jacobian; empty without any.
  Matrix derivative = {};
  /// Grows whenever a matrix changes.
  unsigned int version = 0;

  /// The integrals of the shape functions: alone, with the reaction, and with the sources inside
  /// the cells.
  Loads volumes = {};
  Loads losses = {};
  Loads sources = {};
  /// Of the coefficients and natural conditions, in all assemblies so far; of this rank alone.
  DataBounds bounds = {};
  /// The same for CellSystem::has_growth.
  bool has_growth = false;

  /// These three for a bounded scheme only: the position of each entry's mirror image; the part of
  /// `steady` that is the reaction; and the part of `load` that stabilization adds, as fluxes.
  std::vector<unsigned int> transposed = {};
  Matrix reaction = {};
  Matrix load_fluxes = {};
};
} // namespace hbmg
