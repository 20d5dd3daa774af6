#include <hbmg/base/choice.h>
#include <hbmg/mesh/adaptive/parameters.h>

namespace hbmg
{
void AdaptivityParameters::add_to(dealii::ParameterHandler &prm)
{
  add_choice(prm, "Strategy", strategy,
             "adaptive refines where the estimated error is largest; uniform refines every cell; "
             "anisotropic makes a new mesh of triangles or tetrahedra that are stretched to fit "
             "the solution.",
             {{"adaptive", RefinementStrategy::adaptive},
              {"uniform", RefinementStrategy::uniform},
              {"anisotropic", RefinementStrategy::anisotropic}});
  add_choice(prm, "Marking", marking,
             "What the two fractions are fractions of. bulk (Doerfler): of the squared estimate. "
             "fixed fraction: of the number of cells. Only the adaptive Strategy marks cells.",
             {{"bulk", Marking::bulk}, {"fixed fraction", Marking::fixed_fraction}});
  prm.add_parameter("Refine fraction", refine_fraction,
                    "Cells are refined, largest indicator first, until they make up this fraction.",
                    dealii::Patterns::Double(0., 1.));
  prm.add_parameter("Coarsen fraction", coarsen_fraction,
                    "Cells are coarsened, smallest indicator first, while they stay within this "
                    "fraction.",
                    dealii::Patterns::Double(0., 1.));
  prm.add_parameter("Maximum level", maximum_level,
                    "No cell is refined more often than this, Global refinements included. 0: no "
                    "limit.");
  prm.add_parameter("Minimum cell size", minimum_cell_size,
                    "A cell is not refined if half its diameter is less than this. The anisotropic "
                    "Strategy aims at no shorter edges.",
                    dealii::Patterns::Double(0.));
  prm.add_parameter("Warm start", warm_start,
                    "Start each solve from the solution of the cycle before, instead of from zero. "
                    "The anisotropic Strategy always starts from zero.");
}
} // namespace hbmg
