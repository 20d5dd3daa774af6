#pragma once

#include <hbmg/discretization/added_diffusion.h>
#include <hbmg/discretization/parameters.h>
#include <hbmg/discretization/scheme.h>
#include <hbmg/discretization/space.h>
#include <hbmg/model/regions.h>

namespace hbmg
{
/// A problem on a space: its scheme, its boundary faces and its Dirichlet values. A space may carry
/// several.
template <int dim>
class DiscreteProblem
{
public:
  struct BoundaryFace : Space<dim>::BoundaryFace
  {
    /// As Regions::boundary_of().
    int boundary;
  };

  /// Refers to its first three arguments. Collective.
  DiscreteProblem(const Space<dim> &space, const Problem &problem, const Regions &regions,
                  const DiscretizationParameters &parameters);

  /// Follows a change of the space. Collective.
  void update();

  template <typename CellIterator>
  const Material &material_of(const CellIterator &cell) const
  {
    return problem.materials[regions.material_of(cell)];
  }

  bool is_dirichlet(const int boundary) const
  {
    return boundary != Regions::unmatched &&
           problem.boundaries[boundary].type == BoundaryType::dirichlet;
  }

  /// Whether the Dirichlet conditions prescribe this degree of freedom.
  bool is_fixed(const dealii::types::global_dof_index dof) const
  {
    return constraints.is_constrained(dof) && !space.hanging_nodes.is_constrained(dof);
  }

  const Space<dim> &space;
  const Problem &problem;
  const Regions &regions;
  const Scheme &scheme;
  const AddedDiffusion added_diffusion;

  /// In the order of the space's.
  std::vector<BoundaryFace> boundary_faces;
  /// Hanging nodes and Dirichlet values.
  dealii::AffineConstraints<double> constraints;

private:
  NodalVector find_dirichlet_nodes() const;
  void add_dirichlet_values(const NodalVector &owners);
};
} // namespace hbmg
