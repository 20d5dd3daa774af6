#pragma once

#include <hbmg/discretization/parameters.h>
#include <hbmg/mesh/adaptive/parameters.h>
#include <hbmg/model/parameters.h>
#include <hbmg/solver/parameters.h>

#include <cstdint>
#include <optional>
#include <string>

namespace hbmg
{
/// The entries of the subsection Refinement that end a study.
struct StudyLimits
{
  /// After a cycle that has converged.
  struct Progress
  {
    unsigned int cycles;
    std::uint64_t dofs;
    /// With a goal, its error bar.
    double estimate;
    /// Whether the mesh misses so much of the data that the estimate is no measure of the error.
    bool misses_data;
    /// The part of the estimate that is the solver's tolerance, which no mesh can remove.
    double noise = 0.;
  };

  /// Stands in for Cycles where only another limit is set.
  static constexpr unsigned int many_cycles = 200;

  unsigned int cycles = 1;
  unsigned int maximum_dofs = 0;
  double target_error = 0.;

  void add_to(dealii::ParameterHandler &prm);

  bool counts_cycles_only() const { return maximum_dofs == 0 && target_error == 0.; }

  /// A sentence if the study ends here.
  std::optional<std::string> reason_to_stop(const Progress &done) const;
};

/// What is solved on a given mesh, how, and how often.
struct StudyParameters
{
  unsigned int global_refinements = 0;
  ProblemParameters problem;
  DiscretizationParameters discretization;
  AdaptivityParameters adaptivity;
  StudyLimits limits;
  SolverParameters solver;
  /// Refinement/Goal, as it was written.
  std::string goal_text;

  /// The error of a goal is estimated with elements of the next degree.
  unsigned int highest_degree() const
  {
    return discretization.degree + (goal_text.empty() ? 0 : 1);
  }

  bool adapts() const
  {
    return limits.cycles > 1 && adaptivity.strategy != RefinementStrategy::uniform;
  }
};
} // namespace hbmg
