#include <hbmg/base/dealii_versions.h>
#include <hbmg/discretization/discrete_problem.h>
#include <hbmg/discretization/locate_points.h>
#include <hbmg/input/collective.h>
#include <hbmg/input/phrases.h>

namespace hbmg
{
using namespace dealii;

template <int dim>
DiscreteProblem<dim>::DiscreteProblem(const Space<dim> &space, const Problem &problem,
                                      const Regions &regions,
                                      const DiscretizationParameters &parameters)
  : space(space), problem(problem), regions(regions), scheme(find_scheme(parameters.stabilization)),
    added_diffusion(parameters.added_diffusion, problem.constants)
{
  Assert(space.element.is_simplex || !scheme.is_box_method, ExcInternalError());
  update();
}

template <int dim>
void DiscreteProblem<dim>::update()
{
  boundary_faces.clear();
  collectively(
    space.communicator,
    [this]
    {
      for (const auto &face : space.boundary_faces)
        if (!space.is_on_axis(face.cell, face.number))
          boundary_faces.push_back({face, regions.boundary_of(face.cell->face(face.number))});
    });

  reinit_constraints(constraints, space.dof_handler.locally_owned_dofs(), space.relevant_dofs);
  constraints.merge(space.hanging_nodes);
  const NodalVector owners = find_dirichlet_nodes();
  collectively(space.communicator, [&] { add_dirichlet_values(owners); });
  constraints.close();
  place_point_sources();
}

template <int dim>
void DiscreteProblem<dim>::place_point_sources()
{
  point_loads.clear();
  std::vector<Coordinates> positions;
  for (const PointSource &source : problem.point_sources)
    positions.push_back(source.position);
  const auto places = locate_points(space, positions);
  std::vector<unsigned int> n_found(places.size());
  for (std::size_t s = 0; s < places.size(); ++s)
    if (const auto &place = places[s])
    {
      n_found[s] = 1;
      const FullMatrix<double> values = space.element.values_at({place->reference});
      point_loads[{place->cell->level(), place->cell->index()}].push_back(
        {problem.point_sources[s].strength,
         Vector<double>(&values(0, 0), &values(0, 0) + values.n())});
    }
  Utilities::MPI::sum(n_found, space.communicator, n_found);
  for (std::size_t s = 0; s < places.size(); ++s)
    if (n_found[s] == 0)
      throw EntryError(problem.point_sources[s].section + "/Position",
                       "the point " + format_point(positions[s], dim) +
                         " lies outside the mesh. --check shows its extent.");
}

/// 1 + the last Dirichlet boundary that touches each node, or 0. The ranks have to agree on it,
/// because a ghost node may be on a face that this rank does not see.
template <int dim>
NodalVector DiscreteProblem<dim>::find_dirichlet_nodes() const
{
  NodalVector owners = space.make_vector();
  const auto claim = [&owners](const types::global_dof_index dof, const int boundary)
  { owners(dof) = std::max(owners(dof), 1. + boundary); };
  for (const BoundaryFace &face : boundary_faces)
    if (is_dirichlet(face.boundary))
      for (const unsigned int node : space.element.face_nodes[face.number])
      {
        // A hanging node keeps following its parents, so it is they that must be prescribed.
        const types::global_dof_index dof =
          space.layout().local_to_global(space.local_dofs(face.cell)[node]);
        if (!space.hanging_nodes.is_constrained(dof))
          claim(dof, face.boundary);
        else
          for (const auto &parent : *space.hanging_nodes.get_constraint_entries(dof))
            claim(parent.first, face.boundary);
      }
  owners.compress(VectorOperation::max);
  owners.update_ghost_values();
  return owners;
}

template <int dim>
void DiscreteProblem<dim>::add_dirichlet_values(const NodalVector &owners)
{
  for (const auto &cell : space.triangulation.active_cell_iterators())
  {
    if (cell->is_artificial())
      continue;
    const unsigned int *const dofs = space.local_dofs(cell);
    for (unsigned int v = 0; v < space.element.n_nodes; ++v)
      if (const auto owner = static_cast<unsigned int>(owners.local_element(dofs[v])); owner > 0)
        if (const auto dof = space.layout().local_to_global(dofs[v]);
            !constraints.is_constrained(dof))
        {
          constraints.add_line(dof);
          constraints.set_inhomogeneity(
            dof, problem.boundaries[owner - 1].value.value(space.node_position(cell, v)));
        }
  }
}

template class DiscreteProblem<2>;
template class DiscreteProblem<3>;
} // namespace hbmg
