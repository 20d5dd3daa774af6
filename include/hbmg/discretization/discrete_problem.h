#pragma once

#include <hbmg/discretization/added_diffusion.h>
#include <hbmg/discretization/parameters.h>
#include <hbmg/discretization/scheme.h>
#include <hbmg/discretization/space.h>
#include <hbmg/model/regions.h>

#include <deal.II/lac/vector.h>

#include <map>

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

  struct PointLoad
  {
    double strength;
    dealii::Vector<double> shape_values;
  };

  /// Refers to its first three arguments. Collective.
  DiscreteProblem(const Space<dim> &space, const Problem &problem, const Regions &regions,
                  const DiscretizationParameters &parameters);

  /// Follows a change of the space. Collective; throws EntryError for a point source outside it.
  void update();

  template <typename CellIterator>
  const Material &material_of(const CellIterator &cell) const
  {
    return problem.materials[regions.material_of(cell)];
  }

  /// Each point source is in one own cell of one rank.
  template <typename CellIterator>
  const std::vector<PointLoad> &point_loads_of(const CellIterator &cell) const
  {
    static const std::vector<PointLoad> none;
    if (point_loads.empty() || &cell->get_triangulation() != &space.triangulation)
      return none;
    const auto found = point_loads.find({cell->level(), cell->index()});
    return found == point_loads.end() ? none : found->second;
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

  /// In the order of the space's, but for those on an axis of symmetry.
  std::vector<BoundaryFace> boundary_faces;
  /// Hanging nodes and Dirichlet values.
  dealii::AffineConstraints<double> constraints;

private:
  void place_point_sources();
  NodalVector find_dirichlet_nodes() const;
  void add_dirichlet_values(const NodalVector &owners);

  /// By the level and index of their cells.
  std::map<std::pair<int, int>, std::vector<PointLoad>> point_loads;
};
} // namespace hbmg
