#include <hbmg/drivers/next_mesh.h>
#include <hbmg/postprocess/estimator/hessians.h>

namespace hbmg
{
namespace
{
/// Neither solution nor adjoint knows of data that the mesh misses.
bool misses_data(const ErrorEstimate &estimate, const std::size_t cell)
{
  return !estimate.warnings.unresolved.empty() && estimate.hides_data[cell];
}

template <int dim>
std::vector<remeshing::CellDemand<dim>> demands_of(const Setup<dim> &setup,
                                                   const ErrorEstimate &estimate,
                                                   const std::optional<GoalError> &goal_error)
{
  const auto hessians = relative_hessians(setup.space, setup.solution);
  const auto of_adjoint =
    goal_error ? relative_hessians(setup.space, goal_error->adjoint) : hessians;
  std::vector<remeshing::CellDemand<dim>> demands(hessians.size());
  for (std::size_t cell = 0; cell < demands.size(); ++cell)
    demands[cell] = {hessians[cell], of_adjoint[cell],
                     goal_error ? goal_error->indicators[cell] : 0., misses_data(estimate, cell)};
  return demands;
}

/// Those of a goal add up as they are, so they stand in for squares.
std::vector<double> squared_indicators(const ErrorEstimate &estimate,
                                       const std::optional<GoalError> &goal_error,
                                       const MPI_Comm communicator)
{
  if (!goal_error)
    return estimate.squared_indicators;
  std::vector<double> indicators = goal_error->indicators;
  const double largest = dealii::Utilities::MPI::max(
    indicators.empty() ? 0. : *std::max_element(indicators.begin(), indicators.end()),
    communicator);
  if (largest == 0.)
    return estimate.squared_indicators;
  for (std::size_t cell = 0; cell < indicators.size(); ++cell)
    if (misses_data(estimate, cell))
      indicators[cell] = largest;
  return indicators;
}
} // namespace

template <int dim>
std::optional<std::string> go_to_next_mesh(Setup<dim> &setup, const ErrorEstimate &estimate,
                                           const std::optional<GoalError> &goal_error)
{
  if (setup.mesh->follows_metric())
    return setup.remesh(demands_of(setup, estimate, goal_error), /*growth=*/1.5);
  return setup.adapt(squared_indicators(estimate, goal_error, setup.space.communicator),
                     setup.parameters.adaptivity);
}

template std::optional<std::string> go_to_next_mesh(Setup<2> &, const ErrorEstimate &,
                                                    const std::optional<GoalError> &);
template std::optional<std::string> go_to_next_mesh(Setup<3> &, const ErrorEstimate &,
                                                    const std::optional<GoalError> &);
} // namespace hbmg
