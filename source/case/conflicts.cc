#include <hbmg/case/conflicts.h>
#include <hbmg/discretization/scheme.h>

namespace hbmg
{
std::vector<EntryError> find_conflicts(const CaseParameters &parameters)
{
  const StudyParameters &study = parameters.study;
  std::vector<EntryError> mistakes;
  const auto refuse_if = [&](const bool condition, const char *entry, const std::string &problem)
  {
    if (condition)
      mistakes.emplace_back(entry, problem);
  };
  const Scheme &scheme = find_scheme(study.discretization.stabilization);
  const bool rediscretizes =
    study.solver.multigrid.coarse_matrices == CoarseMatrices::rediscretized;
  constexpr const char *coarse_matrices = "Solver/HBMG/Coarse matrices";

  if (study.discretization.degree > 1)
  {
    refuse_if(scheme.is_box_method, "Discretization/Stabilization",
              scheme.name + " is not defined for Degree = 2. Set Degree = 1, or choose supg.");
    refuse_if(parameters.output.surpluses, "Output/Surpluses",
              "the hierarchical basis is that of linear elements. Set Discretization/Degree = 1.");
    refuse_if(rediscretizes, coarse_matrices,
              "rediscretized is defined for Discretization/Degree = 1 only. Choose galerkin.");
  }
  if (study.adaptivity.strategy == RefinementStrategy::anisotropic)
  {
    const std::string no_levels = "Refinement/Strategy = anisotropic makes meshes without levels. ";
    refuse_if(scheme.is_box_method, "Discretization/Stabilization",
              scheme.name + " needs cells that are not obtuse, which Refinement/Strategy = "
                            "anisotropic does not make. Choose supg, or the strategy adaptive.");
    refuse_if(parameters.output.surpluses, "Output/Surpluses",
              no_levels + "Choose adaptive or uniform.");
    refuse_if(rediscretizes, coarse_matrices, no_levels + "Choose galerkin.");
    refuse_if(study.adaptivity.maximum_level > 0, "Refinement/Maximum level",
              no_levels + "Set Minimum cell size instead.");
  }
  return mistakes;
}
} // namespace hbmg
