#pragma once

#include <hbmg/postprocess/estimator/estimator.h>

namespace hbmg
{
/// What the nodes miss of a rough initial value, which no residual shows later. `start` has its
/// ghost values. Collective.
template <int dim>
ErrorEstimate estimate_initial_misfit(const DiscreteProblem<dim> &discrete,
                                      const NodalVector &start);
} // namespace hbmg
