#include <hbmg/base/choice.h>
#include <hbmg/base/types.h>
#include <hbmg/solver/parameters.h>

namespace hbmg
{
void SolverParameters::add_to(dealii::ParameterHandler &prm)
{
  prm.enter_subsection("Solver");
  add_choice(prm, "Method", method,
             "auto: cg for a symmetric matrix and cycle, else gmres; with the default HBMG it also "
             "strengthens the preconditioner when the iteration stalls. richardson applies the "
             "preconditioner as a stationary iteration.",
             {{"auto", Method::automatic},
              {"cg", Method::cg},
              {"gmres", Method::gmres},
              {"bicgstab", Method::bicgstab},
              {"richardson", Method::richardson},
              {"direct", Method::direct}});
  add_choice(prm, "Preconditioner", preconditioner,
             "amg (ML) and ilu come from Trilinos, for comparison.",
             {{"hbmg", Preconditioner::hbmg},
              {"amg", Preconditioner::amg},
              {"ilu", Preconditioner::ilu},
              {"none", Preconditioner::none}});
  add_choice(
    prm, "Stopping criterion", stopping_criterion,
    "auto: the estimated error over the solution's variation, and the relative residual too, each "
    "as far as rounding allows; with an iterative Method named, the relative residual alone. "
    "relative residual: the true residual over the right-hand side, in the Euclidean norm "
    "of the free unknowns. rms residual: its root mean square, absolute. h1 error: the "
    "relative H1 distance from the exact discrete solution, which a direct solve "
    "provides; needs Method = richardson.",
    {{"auto", StoppingCriterion::automatic},
     {"relative residual", StoppingCriterion::relative_residual},
     {"rms residual", StoppingCriterion::rms_residual},
     {"h1 error", StoppingCriterion::h1_error}});
  prm.add_parameter("Tolerance", tolerance, "The bound on what Stopping criterion measures.",
                    dealii::Patterns::Double(0.));
  prm.add_parameter("Maximum iterations", maximum_iterations,
                    "A solve that needs more has not converged.", dealii::Patterns::Integer(1));
  prm.enter_subsection("HBMG");
  multigrid.add_to(prm);
  prm.leave_subsection();
  prm.leave_subsection();

  prm.enter_subsection("Analysis");
  prm.add_parameter("Asymptotic rate", asymptotic_rate,
                    "Measure the rate of the HBMG cycle as a stationary iteration: steps 11 to 20, "
                    "with zero data and a seeded random start.");
  prm.add_parameter("Iteration norm", iteration_norm,
                    "Measure the 2-norm of the iteration matrix of the HBMG cycle.");
  prm.leave_subsection();
}

SolverParameters SolverParameters::for_auxiliary_solve() const
{
  SolverParameters auxiliary;
  if (method == Method::direct)
    auxiliary.method = Method::direct;
  auxiliary.tolerance = std::min(auxiliary.tolerance / 100., tolerance);
  return auxiliary;
}

void SolverParameters::validate() const
{
  multigrid.validate();

  if (!(tolerance > 0.))
    throw InvalidSettings("Solver/Tolerance must be positive; 1e-8 is usual.");
  if (stopping_criterion == StoppingCriterion::h1_error && method != Method::richardson)
    throw InvalidSettings("Solver/Stopping criterion = h1 error needs the solution after every "
                          "step. Set Solver/Method = richardson.");
  if ((asymptotic_rate || iteration_norm) &&
      (preconditioner != Preconditioner::hbmg || method == Method::direct))
    throw InvalidSettings("Analysis/Asymptotic rate and Analysis/Iteration norm measure the HBMG "
                          "cycle. Set Solver/Preconditioner = hbmg and an iterative Method.");
}
} // namespace hbmg
