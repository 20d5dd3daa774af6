#include <hbmg/discretization/flow/flow.h>
#include <hbmg/discretization/flow/outflow.h>
#include <hbmg/discretization/steady_system.h>

namespace hbmg
{
template <int dim>
Flow<dim>::Flow(const Space<dim> &space, const Problem &problem, const Regions &regions)
  : discrete(space, *problem.flow, *regions.of_flow, DiscretizationParameters()),
    in_expressions(*problem.flow_values), values(discrete, rise, outflow_correction)
{
}

template <int dim>
Flow<dim>::~Flow()
{
  if (in_expressions.present == &values)
    in_expressions.present = nullptr;
}

template <int dim>
void Flow<dim>::update()
{
  discrete.update();
  report = {};
}

template <int dim>
void Flow<dim>::choose_datum()
{
  DataBounds range;
  for (const auto &line : discrete.constraints.get_lines())
    if (discrete.is_fixed(line.index))
      range.add(line.inhomogeneity);
  const auto [lower, upper] = range.over_ranks(discrete.space.communicator);
  if (lower > upper || std::abs(lower) <= upper - lower)
    return;
  discrete.datum += lower;
  discrete.update();
}

template <int dim>
void Flow<dim>::solve(const SolverParameters &parameters_of_u)
try
{
  if (report.converged)
    return;
  choose_datum();
  {
    // The residual is tracer gained or lost.
    const SolverParameters parameters = parameters_of_u.for_auxiliary_solve();
    const SteadySystem<dim> system(discrete, parameters);
    LinearSolver solver(parameters);
    rise = discrete.space.make_vector();
    report = system.solve(solver, rise);
    if (!report.converged)
      throw UnsolvedFlow("The solve of the flow did not converge. " + report.advice);
    warnings.clear();
    if (discrete.warning)
      warnings.push_back(*discrete.warning);
    if (system.floating_parts().warning())
      warnings.emplace_back(
        "No Flow boundary prescribes the head, and on this mesh what enters differs by over 1 % "
        "from "
        "what leaves, so tracer is not conserved. Prescribe the head on the outlet.");
  }
  outflow_correction = discrete.space.make_vector();
  outflow_correction.update_ghost_values();
  NodalVector found = find_outflow_correction(discrete, rise, values);
  outflow_correction.swap(found);

  head = rise;
  head.add(discrete.datum);
  head.update_ghost_values();
}
catch (const ImbalancedData &)
{
  throw EntryError("Flow", "there is no such flow: no Flow boundary prescribes the head, on the "
                           "mesh or on a separate part of it, and what "
                           "enters differs from what leaves. Give the outlet Type = head.");
}
catch (const UnsuitableMatrix &error)
{
  throw UnsolvedFlow(std::string("The flow cannot be solved. Check that its Conductivity is "
                                 "positive everywhere. ") +
                     error.what());
}

template <int dim>
void Flow<dim>::enter(const typename FlowValues<dim>::Cell &cell)
{
  values.enter(cell);
  in_expressions.present = &values;
}

template class Flow<2>;
template class Flow<3>;
} // namespace hbmg
