#include <hbmg/discretization/assembly.h>
#include <hbmg/discretization/cell_assembler.h>
#include <hbmg/input/collective.h>

namespace hbmg
{
using namespace dealii;

namespace
{
/// The one assembly loop; `cell_function(cell)` gives a CellSystem. Returns the right-hand side.
template <int dim, typename CellFunction>
SystemVector assemble(const Space<dim> &space, const AffineConstraints<double> &constraints,
                      const CellFunction &cell_function, SystemMatrix &matrix)
{
  SystemBuilder builder(space, constraints);
  collectively(space.communicator,
               [&]
               {
                 for (const auto &cell : space.triangulation.active_cell_iterators())
                   if (cell->is_locally_owned())
                   {
                     const CellSystem &local = cell_function(cell);
                     builder.add(space.local_dofs(cell), local.matrix, local.right_hand_side);
                   }
               });
  return builder.finish(matrix);
}
} // namespace

template <int dim>
AssembledSystem::AssembledSystem(const DiscreteProblem<dim> &discrete)
  : mass(discrete.space.make_vector()), losses(discrete.space.make_vector())
{
  const Space<dim> &space = discrete.space;
  std::vector<int> firmest(discrete.regions.n_parts());
  CellAssembler<dim> assembler(discrete);
  const LocalConstraints continuity(space.continuity(), space.layout());
  right_hand_side = assemble(
    space, discrete.constraints,
    [&](const auto &cell) -> const CellSystem &
    {
      const CellSystem &local = assembler(cell);
      const unsigned int *const dofs = space.local_dofs(cell);
      for (unsigned int i = 0; i < space.element.n_nodes; ++i)
        continuity.for_each_master(dofs[i],
                                   [&](const unsigned int master, const double weight)
                                   {
                                     mass.local_element(master) += weight * local.mass(i);
                                     losses.local_element(master) += weight * local.losses(i);
                                   });
      peclet_number = std::max(peclet_number, local.peclet_number);
      bounds.add(local.bounds);
      if (!discrete.problem.base_flow.empty())
        base_flow_load += local.right_hand_side.l1_norm();
      int &anchor = firmest[discrete.regions.part_of(cell)];
      anchor = std::max(anchor, static_cast<int>(local.anchor));
      return local;
    },
    matrix);
  mass.compress(VectorOperation::add);
  peclet_number = Utilities::MPI::max(peclet_number, space.communicator);
  base_flow_load = Utilities::MPI::sum(base_flow_load, space.communicator);
  losses.compress(VectorOperation::add);
  Utilities::MPI::max(firmest, space.communicator, firmest);
  for (const int anchor : firmest)
    anchors.push_back(static_cast<Anchor>(anchor));

  for (const auto &line : discrete.constraints.get_lines())
    if (discrete.is_fixed(line.index))
      dirichlet_values.add(line.inhomogeneity);
  bounds.add(dirichlet_values);
  for (DataBounds *range : {&bounds, &dirichlet_values})
    *range = range->over_ranks(space.communicator);
}

template <int dim>
void assemble_h1_matrix(const DiscreteProblem<dim> &discrete, SystemMatrix &matrix)
{
  const Space<dim> &space = discrete.space;
  CellValues<dim> values(space);
  CellSystem local(values.dofs_per_cell);
  assemble(
    space, discrete.constraints,
    [&](const auto &cell) -> const CellSystem &
    {
      values.reinit(cell);
      local.matrix = 0.;
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          for (const unsigned int j : values.dof_indices())
            local.matrix(i, j) += (values.shape_grad(i, q) * values.shape_grad(j, q) +
                                   values.shape_value(i, q) * values.shape_value(j, q)) *
                                  values.JxW(q);
      return local;
    },
    matrix);
}

template <int dim>
void assemble_unconstrained(const DiscreteProblem<dim> &discrete, SystemMatrix &matrix)
{
  AffineConstraints<double> none;
  none.close();
  CellAssembler<dim> assembler(discrete);
  assemble(
    discrete.space, none, [&](const auto &cell) -> const CellSystem & { return assembler(cell); },
    matrix);
}

template <int dim>
NodalVector residuals_at_constraints(const DiscreteProblem<dim> &discrete,
                                     const NodalVector &solution, const LocalConstraints &gathering)
{
  const Space<dim> &space = discrete.space;
  const unsigned int n = space.element.n_nodes;
  NodalVector is_wanted = space.make_vector(), residuals = space.make_vector();
  for (const auto &[cell, face] : space.periodic_faces)
    for (const unsigned int i : space.element.face_nodes[face])
      gathering.add(space.local_dofs(cell)[i], 1., is_wanted);
  is_wanted.compress(VectorOperation::add);
  is_wanted.update_ghost_values();
  const LocalConstraints constraints(discrete.constraints, space.layout());
  const auto matters = [&](const unsigned int dof)
  { return !constraints.is_free(dof) || is_wanted.local_element(dof) != 0.; };

  CellAssembler<dim> assembler(discrete);
  Vector<double> local_solution(n), residual(n);
  const auto add_cell = [&](const auto &cell)
  {
    space.read(cell, solution, local_solution.begin());
    const CellSystem &local = assembler(cell);
    local.matrix.vmult(residual, local_solution);
    for (unsigned int i = 0; i < n; ++i)
      gathering.add(space.local_dofs(cell)[i], residual(i) - local.right_hand_side(i), residuals);
  };
  collectively(space.communicator,
               [&]
               {
                 for (const auto &cell : space.triangulation.active_cell_iterators())
                   if (cell->is_locally_owned() &&
                       std::any_of(space.local_dofs(cell), space.local_dofs(cell) + n, matters))
                     add_cell(cell);
               });
  residuals.compress(VectorOperation::add);
  return residuals;
}

template NodalVector residuals_at_constraints(const DiscreteProblem<2> &, const NodalVector &,
                                              const LocalConstraints &);
template NodalVector residuals_at_constraints(const DiscreteProblem<3> &, const NodalVector &,
                                              const LocalConstraints &);
template AssembledSystem::AssembledSystem(const DiscreteProblem<2> &);
template AssembledSystem::AssembledSystem(const DiscreteProblem<3> &);
template void assemble_h1_matrix(const DiscreteProblem<2> &, SystemMatrix &);
template void assemble_h1_matrix(const DiscreteProblem<3> &, SystemMatrix &);
template void assemble_unconstrained(const DiscreteProblem<2> &, SystemMatrix &);
template void assemble_unconstrained(const DiscreteProblem<3> &, SystemMatrix &);
} // namespace hbmg
