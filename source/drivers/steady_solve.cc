#include <hbmg/discretization/nodal/upwinding.h>
#include <hbmg/drivers/nodal_solves.h>
#include <hbmg/postprocess/point_values.h>

namespace hbmg
{
namespace
{
/// With the Dirichlet values.
template <int dim>
DataBounds bounds_of_data(const NodalSystem<dim> &system)
{
  DataBounds bounds = system.terms.bounds.over_ranks(system.space.communicator);
  bounds.add(system.terms.range_of(system.solution, {NodalTerms::Role::fixed}));
  return bounds;
}

/// Upwinds the nodes with spurious extrema and solves again, until there are none that matter.
/// Marks are never removed, so that ends.
template <int dim>
std::optional<std::string> upwind_extrema(ImplicitSolver<dim> &solver, NodalVector &marks)
{
  NodalSystem<dim> &system = solver.system;
  std::optional<ExtremumFinder> finder(system.terms);
  for (NodalVector more = marks;;)
  {
    const double height = finder->mark(system.solution, more);
    const auto [lower, upper] = range_of(system.solution);
    const DataBounds bounds = bounds_of_data(system);
    const double violation = std::max(bounds.lower - lower, upper - bounds.upper);
    // A few low marks would creep along the foot of a layer for dozens of rounds, to no purpose.
    const bool only_creeps = height < 1e-2 && more.l1_norm() < 1.05 * marks.l1_norm();
    if (height == 0. || (only_creeps && violation < 1e-5 * (upper - lower)))
      return std::nullopt;

    marks = more;
    marks.update_ghost_values();
    system.set_marks(&marks);
    if (auto failure = solver.solve(nullptr, upper - lower))
      return failure;
    if (!system.is_nonlinear)
      continue;
    system.set_marks(nullptr);
    system.update(nullptr);
    finder.emplace(system.terms);
    system.set_marks(&marks);
  }
}

/// Removes what the finder deems negligible.
template <int dim>
void clip_to_data(NodalSystem<dim> &system)
{
  NodalVector &u = system.solution;
  const DataBounds bounds = bounds_of_data(system);
  const auto [lower, upper] = range_of(u);
  // More than that comes from a wind with divergence, for which these are no bounds.
  const double most = 1e-4 * (upper - lower);
  for (double &value : u)
    if (bounds.lower <= bounds.upper)
      value = std::clamp(value, lower > bounds.lower - most ? bounds.lower : lower,
                         upper < bounds.upper + most ? bounds.upper : upper);
  system.complete_solution();
}
} // namespace

template <int dim>
Solved solve_steady(Setup<dim> &setup)
{
  NodalSystem<dim> system(setup.discrete, setup.solution, setup.parameters.solver);
  ImplicitSolver<dim> solver(system);
  NodalVector marks = setup.space.make_vector();
  system.go_to(setup.problem.time.start);
  std::optional<std::string> failure = solver.solve(nullptr, 0.);
  if (!failure && setup.discrete.is_bounded)
    failure = upwind_extrema(solver, marks);

  Solved solved = conclude(solver, failure);
  if (failure || !setup.discrete.is_bounded)
    return solved;
  system.terms.residual(setup.solution, nullptr, NodalTerms::Role::fixed,
                        solved.residuals.emplace(setup.space.make_vector()));
  solved.record.add_value("Work", {"upwinded_nodes", "upwinded nodes", "upwinded nodes",
                                   marks.l1_norm(), Prominence::minor});
  clip_to_data(system);
  return solved;
}

template Solved solve_steady(Setup<2> &);
template Solved solve_steady(Setup<3> &);
} // namespace hbmg
