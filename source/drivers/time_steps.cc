#include <hbmg/discretization/nodal/limiter.h>
#include <hbmg/drivers/nodal_solves.h>
#include <hbmg/drivers/step_control.h>
#include <hbmg/input/phrases.h>
#include <hbmg/postprocess/boundary_fluxes.h>
#include <hbmg/postprocess/estimator/initial_misfit.h>
#include <hbmg/postprocess/extract_piece.h>
#include <hbmg/postprocess/history.h>
#include <hbmg/postprocess/point_values.h>

#include <numeric>

namespace hbmg
{
namespace
{
/// Amounts of u: what the domain has gained, what sources less reactions have made, and what has
/// left.
struct Balance
{
  double stored = 0.;
  double produced = 0.;
  double outflow = 0.;

  void add(const double weight, const Balance &other)
  {
    stored += weight * other.stored;
    produced += weight * other.produced;
    outflow += weight * other.outflow;
  }
};

/// The two-stage method of Alexander, "Diagonally implicit Runge-Kutta methods for stiff O.D.E.'s".
/// It is of second order and L-stable, with one matrix for both stages. Its errors on linear
/// problems are those of TR-BDF2, but it needs no derivative at the start of a step, which a jump
/// in the data, a limiter or a vanishing capacity would spoil.
template <int dim>
class TimeStepper
{
public:
  TimeStepper(Setup<dim> &setup, const Requests &requests, StudyObserver &observer)
    : setup(setup), problem(setup.problem), u(setup.solution), observer(observer),
      system(setup.discrete, u, setup.parameters.solver), solver(system), volumes(start()),
      before(u), origin(u), rate(setup.space.make_vector()), stage_rate(rate), residuals(rate),
      control(problem, error_weights(), u), history(setup.discrete, requests.probes, volumes),
      bounds(range_of(u)),
      upwind_solver(setup.discrete.is_bounded ? solver.make_linear_solver() : nullptr)
  {
    // A copy of a vector has no ghost values.
    for (const NodalVector *const vector : {&before, &origin, &rate, &stage_rate})
      vector->update_ghost_values();
    if (upwind_solver)
      limiter.emplace(system.terms, *upwind_solver,
                      !system.is_nonlinear && !problem.of_matrices.on_time &&
                        !problem.of_loads.on_time);
  }

  Solved run()
  {
    const ErrorEstimate of_start = estimate_initial_misfit(setup.discrete, u);
    show_frame(0);
    while (!control.is_done())
    {
      const auto [end, step] = control.propose();
      if (control.is_at_pole())
        return conclude(solver, "The data has a pole at t = " + format_six_digits(control.time()) +
                                  ", which the steps cannot follow. End the interval before it, or "
                                  "limit the formula with min().");
      const std::optional<std::string> failure = take_step(end, step);
      if (failure && !control.shorten())
        return conclude(solver,
                        "At t = " + format_six_digits(control.time()) + ", a step of " +
                          format_six_digits(step) + " fails. " + *failure +
                          (problem.time.step > 0. ? " Time/Step = 0 would try shorter steps."
                                                  : " The solution may blow up there, the Capacity "
                                                    "vanish, or a switch in u never settle."));
      if (failure || !control.accept(u, stage_rate))
      {
        ++n_rejected;
        continue;
      }
      keep_step(step);
      if (const std::optional<unsigned int> frame = control.reached_frame())
        show_frame(*frame);
    }
    add_to(estimate, of_start);
    return result();
  }

private:
  static constexpr double gamma = 1. - M_SQRT1_2;

  /// Returns the integrals of the shape functions.
  NodalVector start()
  {
    system.go_to(problem.time.start);
    system.update(nullptr);
    return system.terms.summed(system.terms.volumes);
  }

  /// Shape functions of degree 2 may have no integral, but do have cells.
  NodalVector error_weights() const
  {
    NodalVector weights = volumes;
    for (unsigned int i = 0; i < weights.locally_owned_size(); ++i)
      weights.local_element(i) =
        system.terms.roles[i] == NodalTerms::Role::free ? std::abs(volumes.local_element(i)) : 0.;
    const double sum = weights.l1_norm();
    weights *= sum > 0. ? 1. / sum : 0.;
    return weights;
  }

  std::optional<std::string> take_step(const double end, const double step)
  {
    of_step = {};
    of_data = limiter && system.is_nonlinear ? test_bounds(end) : std::nullopt;
    const Stage stage = {1. / (gamma * step), origin};
    for (const bool is_first : {true, false})
    {
      // Each stage starts where the last known rate leads.
      const NodalVector &known = is_first ? rate : stage_rate;
      for (unsigned int i = 0; i < system.terms.pattern.n_rows(); ++i)
      {
        origin.local_element(i) =
          before.local_element(i) + (is_first ? 0. : (1. - gamma) * step * known.local_element(i));
        u.local_element(i) =
          origin.local_element(i) +
          (system.is_nonlinear && is_first ? 0. : gamma * step * known.local_element(i));
      }
      system.go_to(is_first ? end - (1. - gamma) * step : end);
      if (auto failure = solve_stage(stage, step))
        return failure;
      measure_stage((is_first ? 1. - gamma : gamma) * step, stage);
      if (limiter)
        limiter->add_stage(is_first ? 1. - gamma : gamma, u, stage, is_first);
    }
    return limiter ? limit(step) : std::nullopt;
  }

  /// So that the errors of all solves together stay within a hundred times the tolerance.
  double scale_of_errors(const double step) const
  {
    return control.variation() *
           std::min(1., 100. * step / (problem.time.end - problem.time.start));
  }

  std::optional<std::string> solve_stage(const Stage &stage, const double step)
  try
  {
    return solver.solve(&stage, scale_of_errors(step), /*is_impatient=*/problem.time.step == 0.);
  }
  catch (const EntryError &error)
  {
    if (!system.is_nonlinear)
      throw;
    return error.what();
  }

  void measure_stage(const double duration, const Stage &stage)
  {
    const NodalTerms &terms = system.terms;
    if (capacities_version != terms.version)
      capacities = terms.column_sums(terms.mass);
    capacities_version = terms.version;
    std::vector<double> sums(2);
    for (unsigned int i = 0; i < terms.pattern.n_rows(); ++i)
    {
      stage_rate.local_element(i) = stage.factor * (u.local_element(i) - origin.local_element(i));
      sums[0] += capacities[i] * stage_rate.local_element(i);
      sums[1] += terms.sources[i] - terms.losses[i] * u.local_element(i);
    }
    dealii::Utilities::MPI::sum(sums, setup.space.communicator, sums);
    terms.residual(u, &stage, NodalTerms::Role::fixed, residuals);
    fluxes = boundary_fluxes(setup.discrete, u, &residuals);
    of_step.add(duration, {sums[0], sums[1], std::accumulate(fluxes.begin(), fluxes.end(), 0.)});
  }

  bool has_growth() const
  {
    return dealii::Utilities::MPI::logical_or(system.terms.has_growth, setup.space.communicator);
  }

  /// Data that depends on u keeps a bound if it does so where u has that value. Overwrites `u`.
  std::optional<DataBounds> test_bounds(const double time)
  try
  {
    system.go_to(time);
    const auto at = [this](const double value)
    {
      std::fill_n(u.begin(), system.terms.pattern.n_rows(), value);
      system.update(nullptr);
      DataBounds found = system.terms.bounds.over_ranks(setup.space.communicator);
      if (has_growth())
        found.add_balance(value, 0.);
      return found;
    };
    // Where a source vanishes at a bound, rounding picks its sign, so either side of it will do.
    const auto kept = [&](double DataBounds::*const side, const double lifted)
    {
      const double bound = bounds.*side;
      if (bound == lifted)
        return bound;
      const double found = at(bound * (1. + 1e-13)).*side;
      return found != lifted ? found : at(bound * (1. - 1e-13)).*side;
    };
    return DataBounds{kept(&DataBounds::lower, -HUGE_VAL), kept(&DataBounds::upper, HUGE_VAL)};
  }
  catch (const EntryError &)
  {
    return std::nullopt;
  }

  /// With the Dirichlet values that `u` has now.
  DataBounds present_bounds() const
  {
    DataBounds all = of_data ? *of_data : system.terms.bounds.over_ranks(setup.space.communicator);
    all.add(bounds);
    all.add(system.terms.range_of(u, {NodalTerms::Role::fixed}));
    if (!of_data && has_growth())
      all.keep_sign_only();
    return all;
  }

  std::optional<std::string> limit(const double step)
  {
    DataBounds allowed = present_bounds();
    const auto amount = [this]
    {
      return dealii::Utilities::MPI::sum(
        std::inner_product(capacities.begin(), capacities.end(), u.begin(), 0.),
        setup.space.communicator);
    };
    const double unlimited = amount();
    const std::optional<StepLimiter::Gain> gain =
      limiter->limit(before, step, scale_of_errors(step), allowed, u);
    if (!gain)
      return solver.tally.last.advice;
    system.complete_solution();
    of_step.add(1., {amount() - unlimited, gain->inside, -gain->through_boundary});
    return std::nullopt;
  }

  void keep_step(const double step)
  {
    bounds = present_bounds();
    balance.add(1., of_step);
    std::copy_n(u.begin(), system.terms.pattern.n_rows(), before.begin());
    rate.swap(stage_rate);
    history.add(control.time(), u, fluxes);
    observer.stepped(
      {control.time(),
       (control.time() - problem.time.start) / (problem.time.end - problem.time.start), step,
       ++n_steps});
  }

  /// A mesh for the whole interval needs the indicators of all frames.
  void show_frame(const unsigned int number)
  {
    std::vector<double> squares(setup.space.triangulation.n_locally_owned_active_cells());
    if (number == control.n_frames || (number > 0 && setup.parameters.limits.cycles > 1))
    {
      ErrorEstimate present = estimate_error(setup.discrete, u, &rate);
      squares = present.squared_indicators;
      add_to_mean(estimate, std::move(present), ++n_estimates);
    }
    const auto piece = [&]
    { return extract_piece(setup.discrete, u, solver.linear->vertex_levels(), squares, {}); };
    observer.reached_frame({number, control.n_frames, control.time(), piece, history.curve});
  }

  Solved result()
  {
    Solved solved = conclude(solver, std::nullopt);
    Record &record = solved.record;
    record.add_value("Time", {"time", "t =", "time", control.time(), Prominence::minor});
    record.add_value("Time",
                     {"steps", "steps", "time steps", double(n_steps), Prominence::essential});
    record.add_value("Time", {"rejected_steps", "rejected", "rejected steps", double(n_rejected),
                              Prominence::minor});
    Reading amounts = {"balance", "Balance", Reading::Shape::labelled};
    for (const auto &[name, meaning, value] :
         {std::tuple("stored", "gained by the domain", balance.stored),
          {"produced", "made by sources and reactions", balance.produced},
          {"outflow", "left through the boundary", balance.outflow},
          {"defect", "stored + outflow - produced",
           balance.stored + balance.outflow - balance.produced}})
      amounts.numbers.push_back(
        {std::string("balance_") + name, name, meaning, value, Prominence::minor});
    record.readings.push_back(std::move(amounts));
    record.curves.push_back(std::move(history.curve));
    solved.residuals = std::move(residuals);
    solved.bounds = bounds;
    solved.estimate = std::move(estimate);
    return solved;
  }

  Setup<dim> &setup;
  const Problem &problem;
  NodalVector &u;
  StudyObserver &observer;
  NodalSystem<dim> system;
  ImplicitSolver<dim> solver;
  const NodalVector volumes;

  /// These four have their ghost values: the last accepted state, Stage::origin, and du/dt there
  /// and in the last stage.
  NodalVector before;
  NodalVector origin;
  NodalVector rate;
  NodalVector stage_rate;
  /// These two of the last stage.
  NodalVector residuals;
  std::vector<double> fluxes;

  StepControl control;
  History<dim> history;
  DataBounds bounds;
  std::optional<DataBounds> of_data;
  const std::unique_ptr<CorrectionSolver> upwind_solver;
  std::optional<StepLimiter> limiter;

  NodalTerms::Loads capacities;
  unsigned int capacities_version = 0;
  Balance of_step;
  Balance balance;
  ErrorEstimate estimate;
  unsigned int n_estimates = 0;
  unsigned int n_steps = 0;
  unsigned int n_rejected = 0;
};
} // namespace

template <int dim>
Solved integrate_in_time(Setup<dim> &setup, const Requests &requests, StudyObserver &observer)
{
  return TimeStepper<dim>(setup, requests, observer).run();
}

template Solved integrate_in_time(Setup<2> &, const Requests &, StudyObserver &);
template Solved integrate_in_time(Setup<3> &, const Requests &, StudyObserver &);
} // namespace hbmg
