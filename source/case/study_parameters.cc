#include <hbmg/case/study_parameters.h>
#include <hbmg/input/phrases.h>

#include <deal.II/base/parameter_handler.h>

namespace hbmg
{
void StudyLimits::add_to(dealii::ParameterHandler &prm)
{
  prm.add_parameter("Cycles", cycles,
                    "The number of solves, at most. If it is not set but Maximum dofs or Target "
                    "error is, it is " +
                      std::to_string(many_cycles) + ".",
                    dealii::Patterns::Integer(1));
  prm.add_parameter("Maximum dofs", maximum_dofs,
                    "Stop after the first solve with at least this many unknowns. 0: no limit.",
                    dealii::Patterns::Integer(0));
  prm.add_parameter(
    "Target error", target_error,
    "Stop once the error estimate is below this; with a Goal, once its error bar is. 0: no target.",
    dealii::Patterns::Double(0.));
}

std::optional<std::string> StudyLimits::reason_to_stop(const Progress &done) const
{
  const bool is_below = done.estimate < target_error;
  if (is_below && !done.misses_data)
    return "The estimate is below Target error.";
  if (target_error > 0. && target_error < 2. * done.noise && done.estimate < 4. * done.noise &&
      !done.misses_data)
    return "The estimate is not below Target error, and needs a smaller Solver/Tolerance to get "
           "there.";

  const std::string missed = target_error == 0. ? ""
                             : is_below ? " Target error is not met while the mesh misses data."
                                        : " The estimate is not below Target error.";
  if (maximum_dofs > 0 && done.dofs >= maximum_dofs)
    return "The mesh has reached Maximum dofs." + missed;
  if (done.cycles >= cycles)
    return counted(cycles, "cycle") + " done." + missed;
  return std::nullopt;
}
} // namespace hbmg
