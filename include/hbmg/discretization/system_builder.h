#pragma once

#include <hbmg/base/communicator.h>
#include <hbmg/discretization/local_constraints.h>
#include <hbmg/discretization/space.h>

#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

namespace hbmg
{
using SystemMatrix = dealii::TrilinosWrappers::SparseMatrix;
using SystemVector = dealii::TrilinosWrappers::MPI::Vector;

/// Sums the matrices and loads of the own cells as AffineConstraints::distribute_local_to_global()
/// does. It works in local numbers and hands Trilinos whole rows, which is cheaper.
class SystemBuilder
{
public:
  /// Refers to the space.
  template <int dim>
  SystemBuilder(const Space<dim> &space, const dealii::AffineConstraints<double> &constraints);

  /// `dofs` are from Space::local_dofs().
  void add(const unsigned int *dofs, const dealii::FullMatrix<double> &matrix,
           const dealii::Vector<double> &load);

  /// Returns the right-hand side. Collective, and the last call.
  SystemVector finish(SystemMatrix &matrix);

private:
  void find_pattern(const std::vector<const unsigned int *> &cells, unsigned int n_nodes);
  double &entry(unsigned int row, unsigned int column);
  std::vector<MatrixEntry> exchange_ghost_rows();

  const dealii::Utilities::MPI::Partitioner &layout;
  const LocalConstraints constraints;
  /// Compressed rows, for the owned and the ghost degrees of freedom.
  std::vector<unsigned int> starts;
  std::vector<int> columns;
  std::vector<double> values;
  NodalVector loads;
};
} // namespace hbmg
