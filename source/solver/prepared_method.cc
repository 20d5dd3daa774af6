#include <hbmg/base/thresholds.h>
#include <hbmg/solver/prepared_method.h>
#include <hbmg/solver/trilinos_methods.h>
#include <hbmg/sparse/direct_solver.h>
#include <hbmg/sparse/inspection.h>

#include <algorithm>

namespace hbmg
{
namespace
{
/// Still without the preconditioner, in its name and in its attempt.
PreparedMethod accelerated_by(Method method, const bool symmetric,
                              const std::shared_ptr<const PreconditionedSystem> &system)
{
  if (method == Method::automatic)
    method = symmetric ? Method::cg : Method::gmres;

  const auto named = [](const char *name, std::function<void(const Run &)> accelerator) {
    return PreparedMethod{name, nullptr, {std::move(accelerator), {}, {}, false}};
  };
  if (method == Method::cg)
    return named("CG", [system](const Run &run) { run_flexible_cg(run, *system); });
  if (method == Method::gmres)
    return named("GMRES", [system](const Run &run)
                 { run_flexible_gmres(run, *system, thresholds::gmres_basis_size); });
  if (method == Method::bicgstab)
    return named("BiCGStab", run_bicgstab);
  return named("Richardson", {});
}

ApplyPreconditioner cycle_of(const std::shared_ptr<const Multigrid> &multigrid,
                             const bool transposed)
{
  return [multigrid, transposed](double *z, const double *r)
  { multigrid->apply(z, r, transposed); };
}

PreparedMethod with_cycle(const std::shared_ptr<const Multigrid> &multigrid,
                          const ApplyPreconditioner &cycle,
                          const std::shared_ptr<const PreconditionedSystem> &system,
                          const Method method, const bool impatient)
{
  PreparedMethod result = accelerated_by(method, multigrid->is_symmetric(), system);
  result.name += " with HBMG";
  result.multigrid = multigrid;
  result.attempt.approximate_inverse = result.attempt.precondition = cycle;
  result.attempt.impatient = impatient;
  return result;
}

/// The least that gives a residual the units of the solution.
ApplyPreconditioner inverse_row_sizes(const Matrix &matrix)
{
  return [sizes = largest_entries(matrix)](double *z, const double *r)
  { std::transform(r, r + sizes.size(), sizes.begin(), z, std::divides<>()); };
}
} // namespace

PreparedMethod prepare_hbmg(const Matrix &matrix, const MeshInformation &mesh,
                            const MultigridParameters &parameters, const Multigrid::Use use,
                            const Method method, const bool impatient)
{
  const std::shared_ptr<const Multigrid> multigrid =
    Multigrid::create(matrix, mesh, parameters, use);
  return with_cycle(multigrid, cycle_of(multigrid, /*transposed=*/false),
                    multigrid->with_matrix(matrix), method, impatient);
}

PreparedMethod prepare_transposed_hbmg(const Matrix &matrix,
                                       const std::shared_ptr<const Multigrid> &of_transpose,
                                       const Method method, const bool impatient)
{
  const ApplyPreconditioner cycle = cycle_of(of_transpose, /*transposed=*/true);
  return with_cycle(of_transpose, cycle, make_plain_system(matrix, cycle), method, impatient);
}

PreparedMethod prepare_comparison(const Matrix &matrix,
                                  const dealii::TrilinosWrappers::SparseMatrix &original,
                                  const SolverParameters &parameters)
{
  const bool symmetric = is_symmetric(matrix);
  const auto with = [&](const char *name, const ApplyPreconditioner &precondition)
  {
    PreparedMethod result =
      accelerated_by(parameters.method, symmetric, make_plain_system(matrix, precondition));
    result.name += name;
    result.attempt.approximate_inverse = result.attempt.precondition = precondition;
    return result;
  };

  if (parameters.preconditioner == Preconditioner::amg)
    return with(" with AMG", make_amg(original, symmetric));
  if (parameters.preconditioner == Preconditioner::ilu)
    return with(" with ILU", make_ilu(original));
  PreparedMethod plain =
    with("", [n = matrix.n_rows()](double *z, const double *r) { std::copy_n(r, n, z); });
  plain.attempt.approximate_inverse = inverse_row_sizes(matrix);
  return plain;
}

PreparedMethod prepare_direct(const Matrix &matrix)
{
  const ApplyPreconditioner inverse = [solver = std::make_shared<const DirectSolver>(matrix)](
                                        double *z, const double *r) { solver->solve(z, r); };
  return {"direct (UMFPACK)", nullptr, {{}, inverse, inverse, true}};
}
} // namespace hbmg
