#include <hbmg/postprocess/goal/error_bar.h>
#include <hbmg/postprocess/quantity.h>

namespace hbmg
{
namespace
{
template <int dim>
void record_goal(const State<dim> &state, const Goal &goal, const GoalError &found, ErrorBar &bar,
                 Record &record)
{
  const Space<dim> &space = state.discrete.space;
  double spread = 0.;
  for (const double contribution : found.contributions)
    spread += std::abs(contribution);
  spread = dealii::Utilities::MPI::sum(spread, space.communicator);
  const double bound =
    bar.add(space.dof_handler.n_dofs(), found.error, found.value + found.error, spread) +
    found.of_missed_data + found.noise;

  const auto add = [&](Number number, const Reading::Role role, const Reading::Order &order)
  {
    number.prominence = Prominence::essential;
    record.readings.push_back(
      {number.column, "Goal", Reading::Shape::single, {number}, role, order});
  };
  add({"goal", goal.name + " =", goal.name, found.value}, Reading::Role::goal, {});
  add({"goal_error", "error", "estimated error of " + goal.name, found.error},
      Reading::Role::signed_error, {});
  add({"goal_bound", "bound", "error bar of " + goal.name, bound}, Reading::Role::error,
      {"goal_order", 2 * space.element.degree});
  record.arrays.push_back(with_ghosts("adjoint", found.adjoint));
}
} // namespace

Quantity goal_quantity()
{
  return Quantity(
    [bar = ErrorBar()](const auto &state, Record &record) mutable
    {
      const std::optional<Goal> &goal = state.requests.goal;
      if (goal && state.goal_error)
        record_goal(state, *goal, *state.goal_error, bar, record);
      else if (goal)
        record.warnings.push_back(
          "The error of " + goal->name +
          " is not known: the problem could not be solved with elements of the next degree. Refine "
          "the first mesh, or set Solver/Method = direct.");
    });
}
} // namespace hbmg
