#include <hbmg/discretization/schemes/galerkin_terms.h>

namespace hbmg
{
Scheme galerkin_scheme()
{
  return {"none", "is the Galerkin method.",
          [](const auto &cell, CellSystem &system)
          {
            for (const unsigned int q : cell.values.quadrature_point_indices())
              GalerkinTerms(cell, q, 0.).add_to(system);
          }};
}
} // namespace hbmg
