#include <hbmg/multigrid/hierarchical_basis.h>
#include <hbmg/postprocess/quantity.h>

namespace hbmg
{
namespace
{
/// Hanging vertices have no basis function, and do not count.
Curve sizes_per_level(const HierarchicalBasis &basis, const NodalVector &surpluses,
                      const dealii::AffineConstraints<double> &hanging_nodes)
{
  const unsigned int n = basis.n_levels();
  std::vector<double> levels(n), counts(n), largest(n), mean(n);
  for (unsigned int row = 0; row < surpluses.locally_owned_size(); ++row)
    if (!hanging_nodes.is_constrained(surpluses.get_partitioner()->local_to_global(row)))
    {
      const unsigned int level = basis.levels()[row];
      const double size = std::abs(surpluses.local_element(row));
      ++counts[level];
      largest[level] = std::max(largest[level], size);
      mean[level] += size;
    }
  const MPI_Comm communicator = surpluses.get_mpi_communicator();
  dealii::Utilities::MPI::sum(counts, communicator, counts);
  dealii::Utilities::MPI::max(largest, communicator, largest);
  dealii::Utilities::MPI::sum(mean, communicator, mean);
  for (unsigned int level = 0; level < n; ++level)
  {
    levels[level] = level;
    mean[level] /= counts[level];
  }

  Curve curve = {"surpluses", "Surpluses",
                 "What the vertices of each refinement add to the solution. Once the mesh "
                 "resolves a smooth one, each level adds a quarter of what the one before does."};
  curve.columns = {{"level", levels}, {"vertices", counts}, {"largest", largest}, {"mean", mean}};
  curve.n_plotted = 2;
  curve.axis_title = "size of the surpluses";
  curve.is_logarithmic = true;
  return curve;
}
} // namespace

/// The solution's coefficients in the classical hierarchical basis of the mesh.
Quantity surplus_quantity()
{
  return Quantity(
    [](const auto &state, Record &record)
    {
      if (!state.requests.surpluses)
        return;
      const auto &space = state.discrete.space;
      const HierarchicalBasis basis =
        space.mesh.hierarchical_basis(space.dof_handler, space.hanging_nodes);
      NodalVector surpluses = space.make_vector(), levels = space.make_vector();
      basis.to_hierarchical(surpluses, state.solution);
      std::copy(basis.levels().begin(), basis.levels().end(), levels.begin());
      record.curves.push_back(sizes_per_level(basis, surpluses, space.hanging_nodes));
      record.arrays.push_back(with_ghosts("surplus", surpluses));
      record.arrays.push_back(with_ghosts("surplus_level", levels));
    });
}
} // namespace hbmg
