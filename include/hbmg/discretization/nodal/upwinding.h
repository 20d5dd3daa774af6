#pragma once

#include <hbmg/discretization/nodal/nodal_terms.h>

// Local upwinding, which docs/bounds.md explains. Marks are positive entries of a vector with ghost
// values.
namespace hbmg
{
/// Leaves no positive entry beside the diagonal in the marked rows of A, by fluxes along their
/// edges. What was upwinded before stays so.
void upwind(NodalTerms &terms, const NodalVector &marks);

/// Tells the nodes that hold an extremum which the equation does not explain.
class ExtremumFinder
{
public:
  /// Copies what it needs of terms that are not upwinded, and refers to their pattern. Collective.
  explicit ExtremumFinder(const NodalTerms &terms);

  /// Marks the free ones in `u`, and returns how far the highest new one stands out, as a share
  /// of the variation of u; zero if none is new. Collective.
  double mark(const NodalVector &u, NodalVector &marks) const;

private:
  const NodalTerms &terms;
  /// Diffusion and wind.
  NodalTerms::Matrix transport;
  NodalVector supply;
  NodalVector loss_rate;
};
} // namespace hbmg
