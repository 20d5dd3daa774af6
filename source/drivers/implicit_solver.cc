#include <hbmg/discretization/equation_information.h>
#include <hbmg/discretization/parents.h>
#include <hbmg/drivers/implicit_solver.h>
#include <hbmg/input/strings.h>
#include <hbmg/output/table.h>
#include <hbmg/postprocess/point_values.h>

namespace hbmg
{
/// Newton's method with a line search. Where that is stuck it takes Picard steps, and then steps in
/// a pseudo-time that lengthen as the residual falls, as in Kelley and Keyes, "Convergence analysis
/// of pseudo-transient continuation".
template <int dim>
class ImplicitSolver<dim>::Iteration
{
public:
  Iteration(ImplicitSolver &solver, const Stage *const stage, const double scale)
    : solver(solver), system(solver.system), terms(system.terms), u(system.solution),
      residual(solver.residual), change(solver.change), stage(stage), scale(scale), start(u)
  {
    evaluate();
  }

  bool by_newton(const unsigned int most_steps, const unsigned int most_halvings)
  {
    double before = HUGE_VAL, tolerance = 1e-3;
    for (unsigned int step = 0; step < most_steps; ++step)
    {
      if (!find_direction(/*with_derivative=*/true, 0., tolerance))
        return false;
      const double length = change.linfty_norm(), old_size = size();
      // The error left is about the step times the rate at which steps shrink.
      const double rate =
        before < HUGE_VAL ? std::min(1., std::max(length / before, tolerance)) : 1.;
      const bool is_last = length * rate <= accuracy();
      double damping = 1.;
      const NodalVector from = u;
      for (unsigned int halvings = 0;
           !(try_step(from, damping) && (is_last || size() < (1. - 1e-4 * damping) * old_size));
           damping /= 2.)
        if (halvings++ == most_halvings)
        {
          // Near the solution, the residual is all rounding error.
          return try_step(from, 0.) && is_balanced() &&
                 length <= std::max(1e2 * accuracy(), 1e-10 * u.linfty_norm());
        }
      if (is_last && damping == 1. && is_balanced())
        return true;
      before = damping == 1. ? length : HUGE_VAL;
      // Eisenstat and Walker, "Choosing the forcing terms in an inexact Newton method".
      const double reduction = size() / old_size;
      tolerance = std::clamp(
        std::max(0.1 * reduction * reduction, 0.1 * accuracy() / (length * reduction)), 1e-8, 1e-3);
    }
    return false;
  }

  /// From the start; it ends where Newton's method may take over.
  bool by_picard()
  {
    constexpr unsigned int most_steps = 30;
    restart();
    for (unsigned int step = 0; step < most_steps; ++step)
    {
      if (!find_direction(/*with_derivative=*/false, 0., 1e-4) ||
          !try_step(NodalVector(u), step < 3 ? 1. : 0.6))
        return false;
      if (change.linfty_norm() <= 1e-2 * variation())
        return true;
    }
    return false;
  }

  /// The same.
  bool by_pseudo_time()
  {
    constexpr unsigned int most_steps = 100;
    restart();
    const NodalVector volumes = terms.summed(terms.volumes);
    const double extent = u.linfty_norm() > 0. ? u.linfty_norm() : 1.;
    double inertia = residual.l1_norm() / (0.1 * extent * volumes.l1_norm());
    for (unsigned int step = 0, n_small = 0; step < most_steps && std::isfinite(inertia); ++step)
    {
      const NodalVector from = u;
      const double allowed = 0.5 * std::max(extent, u.linfty_norm()), old_size = residual.l2_norm();
      if (!(find_direction(/*with_derivative=*/true, inertia, 1e-3) &&
            change.linfty_norm() <= allowed && try_step(from, 1.)))
      {
        try_step(from, 0.);
        inertia *= 8.;
        continue;
      }
      inertia *= std::clamp(0.5 * residual.l2_norm() / old_size, 0.1, 1.);
      n_small = change.linfty_norm() <= 1e-3 * variation() && residual.l2_norm() < 0.5 * old_size
                  ? n_small + 1
                  : 0;
      if (n_small == 2 || residual.l2_norm() == 0.)
        return true;
    }
    return false;
  }

  std::string history() const
  {
    constexpr std::size_t most_listed = 12;
    std::vector<std::string> items;
    for (std::size_t i = 0; i < std::min(sizes.size(), most_listed); ++i)
      items.push_back(format_cell(sizes[i], Notation::scientific));
    return "The residual went " + join(items, ", ") +
           (sizes.size() > most_listed
              ? ", and never below " +
                  format_cell(*std::min_element(sizes.begin(), sizes.end()), Notation::scientific)
              : "") +
           "." + (last_error.empty() ? "" : " On the way: " + last_error);
  }

private:
  double variation() const
  {
    const auto [lower, upper] = range_of(u);
    return std::max(upper - lower, 1e-3 * std::max(upper, -lower));
  }

  double accuracy() const
  {
    const auto [lower, upper] = range_of(u);
    return system.parameters.tolerance *
             (stage != nullptr && scale > 0. ? 10. * scale : std::max(scale, upper - lower)) +
           1e-13 * std::max(upper, -lower);
  }

  void evaluate()
  {
    system.update(stage);
    terms.residual(u, stage, NodalTerms::Role::free, residual);
  }

  /// Of the residual, in the units of u.
  double size() const
  {
    double sum = 0.;
    for (unsigned int i = 0; i < residual.locally_owned_size(); ++i)
      sum +=
        dealii::Utilities::fixed_power<2>(residual.local_element(i) * weights.local_element(i));
    return std::sqrt(dealii::Utilities::MPI::sum(sum, system.space.communicator));
  }

  /// At a jump of the data in u, the derivative is huge, and a tiny step proves nothing. So the
  /// residual must have fallen, or be small beside the rows without that derivative.
  bool is_balanced() const
  {
    if (residual.l2_norm() <= 1e-3 * *std::max_element(sizes.begin(), sizes.end()))
      return true;
    const NodalVector rows = row_sizes(solver.matrix_of(stage));
    const double allowed = 1e2 * accuracy() + 1e-10 * u.linfty_norm();
    const bool is_small = std::equal(residual.begin(), residual.end(), rows.begin(),
                                     [allowed](const double value, const double row)
                                     { return std::abs(value) <= allowed * row; });
    return !dealii::Utilities::MPI::logical_or(!is_small, system.space.communicator);
  }

  NodalVector row_sizes(NodalTerms::Matrix matrix) const
  {
    for (double &entry : matrix)
      entry = std::abs(entry);
    return terms.summed(terms.row_sums(matrix));
  }

  bool find_direction(const bool with_derivative, const double inertia, const double tolerance)
  {
    ++solver.nonlinear_iterations;
    sizes.push_back(residual.l2_norm());
    NodalTerms::Matrix matrix = solver.matrix_of(stage);
    for (unsigned int i = 0; i < terms.pattern.n_rows(); ++i)
      matrix[terms.pattern.starts[i]] += inertia * std::abs(terms.volumes[i]);
    for (std::size_t k = 0; k < matrix.size() && with_derivative; ++k)
      matrix[k] += terms.derivative[k];
    weights = row_sizes(matrix);
    for (double &weight : weights)
      weight = weight > 0. ? 1. / weight : 0.;
    solver.linear->set_matrix(matrix, std::max(tolerance, system.parameters.tolerance));
    return solver.linear->solve(residual, {}, change) && std::isfinite(change.l2_norm());
  }

  /// Fails where a coefficient makes no sense.
  bool try_step(const NodalVector &from, const double damping)
  try
  {
    for (unsigned int i = 0; i < u.locally_owned_size(); ++i)
      u.local_element(i) =
        from.local_element(i) + (damping == 0. ? 0. : damping * change.local_element(i));
    system.complete_solution();
    evaluate();
    return std::isfinite(residual.l2_norm());
  }
  catch (const EntryError &error)
  {
    last_error = error.what();
    return false;
  }

  void restart() { try_step(start, 0.); }

  ImplicitSolver &solver;
  NodalSystem<dim> &system;
  const NodalTerms &terms;
  NodalVector &u;
  NodalVector &residual;
  NodalVector &change;
  const Stage *const stage;
  const double scale;
  const NodalVector start;
  /// The inverse sizes of the last matrix's rows.
  NodalVector weights;
  std::vector<double> sizes;
  std::string last_error;
};

template <int dim>
ImplicitSolver<dim>::ImplicitSolver(NodalSystem<dim> &system)
  : system(system), linear(make_linear_solver()), residual(system.space.make_vector()),
    change(system.space.make_vector())
{
}

template <int dim>
std::unique_ptr<CorrectionSolver> ImplicitSolver<dim>::make_linear_solver()
{
  const auto mesh = [this]
  {
    return describe_space(system.space, system.discrete.constraints, system.parameters.multigrid,
                          equation_information(system.discrete, coarse_level_error));
  };
  return std::make_unique<CorrectionSolver>(system.terms, system.parameters, mesh, tally);
}

template <int dim>
NodalTerms::Matrix ImplicitSolver<dim>::matrix_of(const Stage *const stage) const
{
  NodalTerms::Matrix matrix = system.terms.steady;
  for (std::size_t k = 0; k < matrix.size() && stage != nullptr; ++k)
    matrix[k] += stage->factor * system.terms.mass[k];
  return matrix;
}

template <int dim>
std::optional<std::string> ImplicitSolver<dim>::solve_linear(const Stage *const stage,
                                                             const double scale)
{
  system.update(stage);
  if (const double wanted = stage != nullptr ? stage->factor : 0.;
      version != system.terms.version || factor != wanted)
  {
    linear->set_matrix(matrix_of(stage));
    version = system.terms.version;
    factor = wanted;
    if (stage != nullptr)
      size_of_mass = system.terms.summed(system.terms.row_sums(system.terms.mass)).l2_norm();
  }
  system.terms.residual(system.solution, stage, NodalTerms::Role::free, residual);
  if (stage == nullptr && tally.solves == 0)
    first_residual = residual.l2_norm();
  // A stage's residual is then an amount of u that the balance can spare, however long the step.
  const double reference = stage != nullptr ? scale * factor * size_of_mass : first_residual;
  if (!linear->solve(residual, {scale, reference}, change))
    return tally.last.advice;
  std::transform(change.begin(), change.end(), system.solution.begin(), system.solution.begin(),
                 std::plus<>());
  system.complete_solution();
  return std::nullopt;
}

template <int dim>
std::optional<std::string> ImplicitSolver<dim>::solve(const Stage *const stage, const double scale,
                                                      const bool is_impatient)
{
  if (!system.is_nonlinear)
    return solve_linear(stage, scale);
  Iteration iteration(*this, stage, scale);
  const auto by_newton = [&]
  { return iteration.by_newton(/*most_steps=*/50, /*most_halvings=*/12); };
  if (is_impatient ? iteration.by_newton(/*most_steps=*/10, /*most_halvings=*/3)
                   : by_newton() || (iteration.by_picard() && by_newton()) ||
                       (iteration.by_pseudo_time() && by_newton()))
    return std::nullopt;
  return std::string(is_impatient
                       ? "Newton's method finds no solution. "
                       : "Newton's method, Picard steps and continuation find no solution. ") +
         iteration.history() +
         (stage != nullptr
            ? ""
            : " There may be none; if there is, give a nearer Equation/Initial value.");
}

template class ImplicitSolver<2>;
template class ImplicitSolver<3>;
} // namespace hbmg
