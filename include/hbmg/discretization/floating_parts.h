#pragma once

#include <hbmg/discretization/assembly.h>

#include <optional>
#include <string>
#include <vector>

namespace hbmg
{
/// The sources on a floating part do not add up to zero.
struct ImbalancedData : EntryError
{
  using EntryError::EntryError;
};

/// The connected parts of the mesh on which nothing fixes the level of the solution, as in a pure
/// Neumann problem. Each gives the matrix one null vector.
///
/// A part whose reaction or Robin coefficient drowns in the rounding of the matrix floats as well.
/// Its level is the one at which those losses balance the sources, and the system is left with the
/// deviation from it. All functions are collective.
template <int dim>
class FloatingParts
{
public:
  /// Makes the system consistent, by taking a constant off the source on each such part. Throws
  /// ImbalancedData if that is more than discretization error explains. Refers to its arguments.
  ///
  /// With wind, a null vector has to be solved for; `tolerance` is that of the solve to come.
  FloatingParts(const DiscreteProblem<dim> &discrete, AssembledSystem &system, double tolerance);

  bool exist() const;
  /// Those among them whose level is not even fixed by faint losses.
  unsigned int n_without_level() const;

  /// From a solution of the problem to one of the system.
  void remove_levels(SystemVector &solution) const;
  /// From any solution of the system to the one whose mean on each part is its level.
  void fix_levels(SystemVector &solution) const;

  /// The transpose of that: makes a load for the adjoint system blind to the levels, and so
  /// consistent.
  void discount_levels(SystemVector &load) const;

  /// A sentence for the user, if any part floats.
  std::optional<std::string> note() const;
  /// Another, if much had to be taken off the source.
  std::optional<std::string> warning() const;

private:
  using PerPart = std::vector<double>;

  void label_rows();
  std::vector<bool> has_faint_losses() const;
  /// What a row counts for in the mean of its part.
  double weight_of(std::size_t row) const;
  SystemVector ones() const;
  template <typename Term>
  PerPart sum_over_parts(const Term &term) const;
  std::vector<bool> vanishes(const SystemVector &sums) const;
  SystemVector null_vector(bool of_transpose, double tolerance) const;
  void make_consistent(const SystemVector &left_null_vector, bool has_wind,
                       SystemVector &right_hand_side);
  void set_means(SystemVector &solution, const PerPart &means) const;
  void require_compatible(const PerPart &mismatches, bool has_wind) const;

  const DiscreteProblem<dim> &discrete;
  const Space<dim> &space;
  const AssembledSystem &system;
  std::vector<bool> floats;
  /// Per locally owned row: the floating part that it is an unknown of, or -1. Empty if none
  /// floats.
  std::vector<int> part_of_row;
  /// Zero where nothing fixes it.
  PerPart levels;
  SystemVector right_null_vector;
  double largest_mismatch = 0.;
};
} // namespace hbmg
