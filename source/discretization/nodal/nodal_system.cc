#include <hbmg/discretization/flow/flow.h>
#include <hbmg/discretization/nodal/nodal_system.h>
#include <hbmg/discretization/nodal/upwinding.h>
#include <hbmg/input/collective.h>

namespace hbmg
{
using namespace dealii;

template <int dim>
NodalSystem<dim>::NodalSystem(DiscreteProblem<dim> &discrete, NodalVector &solution,
                              const SolverParameters &parameters)
  : discrete(discrete), space(discrete.space), solution(solution), parameters(parameters),
    is_nonlinear(discrete.problem.is_nonlinear()), terms{NodalPattern(space, space.continuity()),
                                                         solution.get_partitioner()},
    assembler(discrete), has_followers(Utilities::MPI::logical_or(
                           space.continuity().n_constraints() > 0, space.communicator)),
    local_matrix(space.element.n_nodes), local_source(space.element.n_nodes),
    local_stabilization(space.element.n_nodes)
{
  const NodalPattern &pattern = terms.pattern;
  const LocalConstraints all(discrete.constraints, space.layout());
  for (unsigned int i = 0; i < pattern.n_rows(); ++i)
  {
    using Role = NodalTerms::Role;
    terms.roles.push_back(all.is_free(i)                   ? Role::free
                          : pattern.constraints.is_free(i) ? Role::fixed
                                                           : Role::follower);
    for (unsigned int k = pattern.starts[i]; k < pattern.starts[i + 1] && discrete.is_bounded; ++k)
      terms.transposed.push_back(pattern.position(pattern.columns[k], i));
  }
}

template <int dim>
void NodalSystem<dim>::go_to(const double time)
{
  discrete.problem.set_time(time);
  discrete.follow_time();
  if (discrete.flow)
    discrete.flow->solve(parameters);
  discrete.set_dirichlet_values(solution);
  complete_solution();
  has_new_time = true;
}

template <int dim>
void NodalSystem<dim>::complete_solution()
{
  solution.zero_out_ghost_values();
  if (has_followers)
    space.continuity().distribute(solution);
  solution.update_ghost_values();
}

template <int dim>
void NodalSystem<dim>::set_marks(const NodalVector *const new_marks)
{
  marks = new_marks;
  if (marks != nullptr && !terms.steady.empty())
    upwind(terms, *marks);
}

template <int dim>
void NodalSystem<dim>::update(const Stage *const stage)
{
  const bool is_new_time = std::exchange(has_new_time, false);
  const bool matrices_change =
    is_nonlinear || (is_new_time && discrete.problem.of_matrices.on_time);
  const bool loads_change = is_new_time && discrete.problem.of_loads.on_time;
  if (terms.version == 0 || matrices_change)
  {
    assemble(stage);
    ++terms.version;
  }
  else if (loads_change && discrete.is_bounded)
    assemble(stage);
  else if (loads_change)
  {
    terms.load = lasting_load;
    terms.sources = lasting_sources;
    add_changing_loads(1.);
  }
}

template <int dim>
void NodalSystem<dim>::assemble(const Stage *const stage)
{
  const Problem &problem = discrete.problem;
  const std::size_t n_entries = terms.pattern.columns.size();
  terms.steady.assign(n_entries, 0.);
  terms.mass.assign(problem.is_transient() ? n_entries : 0, 0.);
  terms.derivative.assign(is_nonlinear ? n_entries : 0, 0.);
  for (NodalTerms::Matrix *const matrix : {&terms.reaction, &terms.load_fluxes})
    matrix->assign(discrete.is_bounded ? n_entries : 0, 0.);
  for (NodalTerms::Loads *const loads :
       {&terms.load, &terms.volumes, &terms.losses, &terms.sources})
    loads->assign(terms.pattern.n_rows(), 0.);
  terms.bounds = {};
  terms.has_growth = false;

  // The root of the machine's precision balances rounding against curvature.
  const double size = is_nonlinear ? solution.linfty_norm() : 0.;
  const double difference = 1.5e-8 * (size > 0. ? size : 1.);
  const bool only_loads_change = problem.of_loads.on_time && !problem.of_matrices.on_time &&
                                 !is_nonlinear && !discrete.is_bounded;
  collectively(space.communicator,
               [&]
               {
                 for (const auto &cell : space.triangulation.active_cell_iterators())
                   if (cell->is_locally_owned())
                   {
                     add_cell(cell, stage, difference);
                     if (only_loads_change && has_changing_load(cell))
                       changing_cells.push_back(cell);
                   }
               });
  if (marks != nullptr)
    upwind(terms, *marks);
  if (!only_loads_change)
    return;
  add_changing_loads(-1.);
  lasting_load = terms.load;
  lasting_sources = terms.sources;
  add_changing_loads(1.);
}

template <int dim>
void NodalSystem<dim>::add_cell(const Cell &cell, const Stage *const stage, const double difference)
{
  const NodalPattern &pattern = terms.pattern;
  const unsigned int *const dofs = space.local_dofs(cell), n = space.element.n_nodes;
  const CellSystem &local = assembler(cell);
  pattern.add(dofs, local.matrix, terms.steady);
  add_loads(cell, local, 1.);
  for (unsigned int i = 0; i < n; ++i)
    pattern.constraints.for_each_master(dofs[i],
                                        [&](const unsigned int master, const double weight)
                                        {
                                          terms.volumes[master] += weight * local.mass(i);
                                          terms.losses[master] +=
                                            weight * assembler.reaction_losses()(i);
                                        });
  if (!terms.mass.empty())
  {
    assembler.weighted_mass(&Coefficients<dim>::capacity, local_matrix);
    pattern.add(dofs, local_matrix, terms.mass);
  }
  if (discrete.is_bounded)
  {
    assembler.weighted_mass(&Coefficients<dim>::reaction, local_matrix);
    pattern.add(dofs, local_matrix, terms.reaction);
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j < n; ++j)
        local_matrix(i, j) = (local_stabilization(i) - local_stabilization(j)) / n;
    pattern.add(dofs, local_matrix, terms.load_fluxes);
  }
  if (!is_nonlinear)
    return;
  std::array<double, Element<dim>::most_nodes> u = {}, rate = {};
  space.read(cell, solution, u.data());
  for (unsigned int i = 0; i < n && stage != nullptr; ++i)
    rate[i] = stage->factor * (u[i] - stage->origin.local_element(dofs[i]));
  assembler.derivative(cell, u.data(), rate.data(), difference, local_matrix);
  pattern.add(dofs, local_matrix, terms.derivative);
}

template <int dim>
void NodalSystem<dim>::add_loads(const Cell &cell, const CellSystem &local, const double factor)
{
  assembler.split_source(local_source, local_stabilization);
  for (const auto &[source, shape_values] : discrete.inner_terms_of(cell).point_loads)
    local_source.add(source->present_strength(), shape_values);
  for (unsigned int i = 0; i < local_source.size(); ++i)
    terms.pattern.constraints.for_each_master(space.local_dofs(cell)[i],
                                              [&](const unsigned int master, const double weight)
                                              {
                                                terms.load[master] +=
                                                  factor * weight * local.right_hand_side(i);
                                                terms.sources[master] +=
                                                  factor * weight * local_source(i);
                                              });
  terms.bounds.add(local.bounds);
  terms.has_growth = terms.has_growth || local.has_growth;
}

template <int dim>
void NodalSystem<dim>::add_changing_loads(const double factor)
{
  collectively(space.communicator,
               [&]
               {
                 for (const Cell &cell : changing_cells)
                   add_loads(cell, assembler(cell), factor);
               });
}

template <int dim>
bool NodalSystem<dim>::has_changing_load(const Cell &cell) const
{
  const auto &[point_loads, faces] = discrete.inner_terms_of(cell);
  const Dependence &source = discrete.enter(cell).source.dependence();
  return source.on_time || source.on_flow || cell->at_boundary() || !point_loads.empty() ||
         !faces.empty();
}

template class NodalSystem<2>;
template class NodalSystem<3>;
} // namespace hbmg
