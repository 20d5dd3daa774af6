#pragma once

#include <hbmg/drivers/setup.h>
#include <hbmg/postprocess/estimator/estimator.h>
#include <hbmg/postprocess/goal/goal_error.h>

namespace hbmg
{
/// Takes a setup to the mesh that its strategy makes of these estimates, or says why there is none,
/// as Setup::adapt() does. Collective.
template <int dim>
std::optional<std::string> go_to_next_mesh(Setup<dim> &setup, const ErrorEstimate &estimate,
                                           const std::optional<GoalError> &goal_error);
} // namespace hbmg
