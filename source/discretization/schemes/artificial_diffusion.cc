#include <hbmg/discretization/schemes/galerkin_terms.h>

namespace hbmg
{
Scheme artificial_diffusion_scheme()
{
  return {"artificial diffusion", "adds diffusion in all directions, at first order.",
          [](const auto &cell, CellSystem &system)
          {
            for (const unsigned int q : cell.values.quadrature_point_indices())
              GalerkinTerms(cell, q, cell.added_diffusion_at(q)).add_to(system);
          }};
}
} // namespace hbmg
