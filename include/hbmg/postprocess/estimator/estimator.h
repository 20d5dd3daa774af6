#pragma once

#include <hbmg/discretization/discrete_problem.h>
#include <hbmg/postprocess/estimator/error_estimate.h>

namespace hbmg
{
/// docs/adaptivity.md gives the formula. The solution's ghost values must be up to date, and so
/// must those of `rate`, which is du/dt. Collective.
template <int dim>
ErrorEstimate estimate_error(const DiscreteProblem<dim> &discrete, const NodalVector &solution,
                             const NodalVector *rate = nullptr);
} // namespace hbmg
