#pragma once

#include <hbmg/mesh/adaptive/subdomain.h>
#include <hbmg/multigrid/describe_mesh.h>
#include <hbmg/multigrid/hierarchical_basis.h>

namespace hbmg
{
/// Tells the library what it would read from the levels of a deal.II mesh, which a Subdomain lacks.
/// All calls are collective. Refers to its arguments, as does what describe() returns.
template <int dim>
class SimplexHistory
{
public:
  SimplexHistory(const Subdomain<dim> &subdomain, const CurvedParts &curved,
                 const dealii::DoFHandler<dim> &dof_handler);

  /// As describe_mesh().
  MeshInformation describe(const MultigridParameters &parameters,
                           const EquationInformation<dim> &equation) const;

  HierarchicalBasis basis() const;

private:
  struct Unknown
  {
    /// no_vertex for another node.
    unsigned int vertex = no_vertex;
    /// An own cell at it.
    int cell = 0;
  };

  /// Parents on the unrefined mesh, all by its vertex numbers.
  struct CoarseParents
  {
    Genealogy genealogy;
    std::vector<std::array<double, 2>> positions;
    std::vector<GlobalIndex> dofs;
  };

  void look_up_remote_dofs();
  CoarseParents eliminate_unrefined_mesh(bool three_parents) const;
  Genealogy genealogy(const CoarseParents &coarse,
                      const decltype(EquationInformation<dim>::drift) &drift) const;
  void require_uniform() const;
  std::vector<MatrixEntry> assemble_level(unsigned int coarsenings,
                                          const EquationInformation<dim> &equation) const;

  const Subdomain<dim> &subdomain;
  const CurvedParts &curved;
  const simplices::Trees &trees;
  const Communicator &ranks;
  /// Per vertex of the table; known at least for the corners of own cells and of their ancestors.
  std::vector<GlobalIndex> dofs;
  /// Per locally owned degree of freedom.
  std::vector<Unknown> unknowns;
};
} // namespace hbmg
