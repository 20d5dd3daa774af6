#include <hbmg/base/dealii_versions.h>
#include <hbmg/discretization/flow/flow.h>
#include <hbmg/discretization/local_constraints.h>
#include <hbmg/discretization/locate_points.h>
#include <hbmg/discretization/solution_values.h>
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
    added_diffusion(parameters.added_diffusion, problem.constants),
    is_bounded(parameters.is_bounded)
{
  Assert(space.element.is_simplex || !scheme.is_box_method, ExcInternalError());
  update();
  if (problem.flow)
    flow = std::make_unique<Flow<dim>>(space, problem, regions);
}

template <int dim>
DiscreteProblem<dim>::~DiscreteProblem() = default;

template <int dim>
void DiscreteProblem<dim>::enter_solutions(
  const typename Triangulation<dim>::cell_iterator &cell) const
{
  if (flow)
    flow->enter(cell);
  if (!solution_values)
    return;
  solution_values->enter(cell);
  problem.solution_values->present = solution_values.get();
}

template <int dim>
void DiscreteProblem<dim>::evaluate_at(const NodalVector &solution)
{
  if (problem.is_nonlinear())
    solution_values = std::make_unique<SolutionValues<dim>>(space, solution);
}

template <int dim>
void DiscreteProblem<dim>::follow_time()
{
  if (flow && problem.flow->changes_in_time())
    flow->update();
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

  inner_terms.clear();
  find_interface_faces();

  reinit_constraints(constraints, space.dof_handler.locally_owned_dofs(), space.relevant_dofs);
  constraints.merge(space.continuity());
  add_dirichlet_values(find_dirichlet_nodes());
  constraints.close();
  place_point_sources();
  if (flow)
    flow->update();
}

template <int dim>
void DiscreteProblem<dim>::find_interface_faces()
{
  interface_faces.clear();
  if (!problem.has_interior_conditions())
    return;
  for (const auto &cell : space.dof_handler.active_cell_iterators())
    for (unsigned int f = 0; f < space.element.n_faces() && cell->is_locally_owned(); ++f)
      if (const std::optional<unsigned int> mark = space.mesh.mark_of(cell, f))
      {
        interface_faces.push_back({{cell, f}, int(*mark)});
        inner_terms[{cell->level(), cell->index()}].faces.push_back(interface_faces.back());
      }
}

template <int dim>
void DiscreteProblem<dim>::place_point_sources()
{
  std::vector<Coordinates> positions;
  for (const PointSource &source : problem.point_sources)
    positions.push_back(source.position);
  const auto places = locate_points(space, positions);
  std::vector<unsigned int> n_found(places.size());
  for (std::size_t s = 0; s < places.size(); ++s)
    if (const auto &place = places[s])
    {
      n_found[s] = 1;
      inner_terms[{place->cell->level(), place->cell->index()}].point_loads.push_back(
        {&problem.point_sources[s], place->shape_values});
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
  // A hanging or periodic node keeps following its masters, so it is they that must be prescribed.
  const LocalConstraints continuity(space.continuity(), space.layout());
  for (const std::vector<BoundaryFace> *const faces : {&boundary_faces, &interface_faces})
    for (const BoundaryFace &face : *faces)
      if (is_dirichlet(face.boundary))
        for (const unsigned int node : space.element.face_nodes[face.number])
          continuity.for_each_master(space.local_dofs(face.cell)[node],
                                     [&](const unsigned int master, double)
                                     {
                                       double &owner = owners.local_element(master);
                                       owner = std::max(owner, 1. + face.boundary);
                                     });
  owners.compress(VectorOperation::max);
  owners.update_ghost_values();
  return owners;
}

/// A rank evaluates its own nodes, but a periodic one wherever it lies on a face of its condition.
template <int dim>
void DiscreteProblem<dim>::find_value_sites(const NodalVector &owners)
{
  value_sites.clear();
  const auto add_site = [&](const auto &cell, const unsigned int i, const unsigned int node)
  {
    const Point<dim> position = space.node_position(cell, i);
    value_sites.push_back({node, static_cast<unsigned int>(owners.local_element(node)) - 1,
                           to_coordinates(position),
                           to_coordinates(position + 1e-6 * (cell->center() - position))});
  };
  NodalVector has_site = space.make_vector();
  if (space.mesh.periodic() != nullptr)
  {
    const LocalConstraints continuity(space.continuity(), space.layout()),
      hanging(space.hanging_nodes, space.layout());
    for (const std::vector<BoundaryFace> *const faces : {&boundary_faces, &interface_faces})
      for (const BoundaryFace &face : *faces)
        for (const unsigned int i : space.element.face_nodes[face.number])
          if (const unsigned int node = space.local_dofs(face.cell)[i];
              is_dirichlet(face.boundary) && hanging.is_free(node))
            continuity.for_each_master(node,
                                       [&](const unsigned int master, const double weight)
                                       {
                                         if (weight != 1. ||
                                             owners.local_element(master) != 1. + face.boundary)
                                           return;
                                         add_site(face.cell, i, master);
                                         has_site.local_element(master) = 1.;
                                       });
    has_site.compress(VectorOperation::add);
  }
  for (const auto &cell : space.triangulation.active_cell_iterators())
    for (unsigned int i = 0; i < space.element.n_nodes && cell->is_locally_owned(); ++i)
      if (const unsigned int node = space.local_dofs(cell)[i];
          node < has_site.locally_owned_size() && owners.local_element(node) > 0. &&
          std::exchange(has_site.local_element(node), 1.) == 0.)
        add_site(cell, i, node);
}

template <int dim>
double DiscreteProblem<dim>::value_at(const ValueSite &site) const
{
  const Field &field = problem.boundaries[site.boundary].value;
  // A search in a file's cells begins where the last one ended.
  if (field.dependence().on_file)
    field.unchecked_value(site.inside);
  return field.value(site.position) - datum;
}

template <int dim>
void DiscreteProblem<dim>::set_dirichlet_values(NodalVector &vector) const
{
  const bool is_shared = space.mesh.periodic() != nullptr;
  NodalVector sums = is_shared ? space.make_vector() : NodalVector(), counts = sums;
  collectively(space.communicator,
               [&]
               {
                 for (const ValueSite &site : value_sites)
                   if (is_shared)
                   {
                     sums.local_element(site.node) += value_at(site);
                     counts.local_element(site.node) += 1.;
                   }
                   else
                     vector.local_element(site.node) = value_at(site);
               });
  if (!is_shared)
    return;
  sums.compress(VectorOperation::add);
  counts.compress(VectorOperation::add);
  for (unsigned int node = 0; node < counts.locally_owned_size(); ++node)
    if (counts.local_element(node) > 0.)
      vector.local_element(node) = sums.local_element(node) / counts.local_element(node);
}

template <int dim>
void DiscreteProblem<dim>::compare_periodic_values(const NodalVector &values)
{
  struct Gap
  {
    double size;
    ValueSite site;
  };
  std::vector<Gap> largest;
  DataBounds range;
  for (const ValueSite &site : value_sites)
  {
    const double value = value_at(site), gap = std::abs(value - values.local_element(site.node));
    range.add(value);
    if (largest.empty() || gap > largest[0].size)
      largest = {{gap, site}};
  }
  const auto [lower, upper] = range.over_ranks(space.communicator);
  warning.reset();
  for (const auto &[size, site] : gather_from_all(space.communicator, largest))
    if (size > 0.01 * (upper - lower) + 1e-12 * std::max({1e-3, upper, -lower}))
      warning = problem.boundaries[site.boundary].value.entry() + " is not periodic: at " +
                format_point(site.position, dim) +
                " it differs from its value on the other side, so it jumps there. To drive a "
                "periodic flow, set Flow/Base flow.";
}

template <int dim>
void DiscreteProblem<dim>::add_dirichlet_values(const NodalVector &owners)
{
  find_value_sites(owners);
  NodalVector values = space.make_vector();
  set_dirichlet_values(values);
  values.update_ghost_values();
  if (space.mesh.periodic() != nullptr)
    compare_periodic_values(values);
  for (unsigned int i = 0, end = space.relevant_dofs.n_elements(); i < end; ++i)
    if (owners.local_element(i) > 0.)
      if (const auto dof = space.layout().local_to_global(i); !constraints.is_constrained(dof))
      {
        constraints.add_line(dof);
        constraints.set_inhomogeneity(dof, values.local_element(i));
      }
}

template class DiscreteProblem<2>;
template class DiscreteProblem<3>;
} // namespace hbmg
