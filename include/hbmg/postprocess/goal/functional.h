#pragma once

#include <hbmg/discretization/assembly.h>
#include <hbmg/postprocess/requests.h>

// A goal as a function of the solution. Both functions are collective.
namespace hbmg
{
/// The same number that the probes, the fluxes or the integral give.
template <int dim>
double goal_value(const Goal &goal, const DiscreteProblem<dim> &discrete,
                  const AssembledSystem &system, const NodalVector &solution);

/// What drives the adjoint problem.
struct AdjointData
{
  /// The goal's derivative, less what the matrix makes of the boundary values.
  NodalVector load;
  /// At the Dirichlet nodes: their share in the flux that is the goal. With ghosts.
  NodalVector boundary_values;
};

template <int dim>
AdjointData adjoint_data(const Goal &goal, const DiscreteProblem<dim> &discrete,
                         const AssembledSystem &system);
} // namespace hbmg
