#include <hbmg/case/feasibility.h>
#include <hbmg/discretization/scheme.h>
#include <hbmg/input/collective.h>
#include <hbmg/input/input_error.h>
#include <hbmg/mesh/adaptive/limits.h>
#include <hbmg/mesh/remeshing/mmg_program.h>

#include <algorithm>
#include <cmath>

namespace hbmg
{
namespace
{
void require_room(const MeshDescription &mesh, const unsigned int degree, const double refinements,
                  const std::string &entry, const MPI_Comm communicator)
{
  const double cells = count_cells(mesh, std::min(refinements, 300.));
  if (const auto reason = exceeded_capacity(mesh.cell_kind, degree, cells, communicator))
    throw EntryError(entry, "the mesh would have " +
                              std::string(refinements > 300. ? "over " : "") + *reason +
                              ". Each refinement multiplies the number of cells by " +
                              std::to_string(1 << mesh.dimension) + ", so ask for fewer.");
}

void require_remesher(const MeshDescription &mesh, const MPI_Comm communicator)
{
  constexpr const char *entry = "Refinement/Strategy";
  if (!is_simplex(mesh.cell_kind))
    throw EntryError(
      entry, std::string("anisotropic is not defined on ") + topology(mesh.cell_kind).plural +
               ". Set Mesh/Cells = " + (mesh.dimension == 2 ? "triangles." : "tetrahedra."));
  on_root(communicator,
          [&]
          {
            if (mesh.dimension == 3 && !remeshing::find_mmg(3))
              throw EntryError(
                entry, "in 3D, anisotropic needs Mmg's program mmg3d_O3, which is not on the "
                       "PATH. Install it with \"micromamba create -p DIR -c conda-forge "
                       "mmgsuite\", or the same with conda, and add DIR/bin to the PATH.");
          });
}
} // namespace

double count_cells(const MeshDescription &mesh, const double refinements)
{
  return mesh.n_cells() * std::exp2(mesh.dimension * refinements);
}

void require_feasible(const MeshDescription &mesh, const StudyParameters &parameters,
                      const MPI_Comm communicator)
{
  const AdaptivityParameters &adaptivity = parameters.adaptivity;
  const Scheme &scheme = find_scheme(parameters.discretization.stabilization);
  if (scheme.is_box_method && !is_simplex(mesh.cell_kind))
    throw EntryError(
      "Discretization/Stabilization",
      scheme.name + " is not defined on " + topology(mesh.cell_kind).plural +
        ". Set Mesh/Cells = " + (mesh.dimension == 2 ? "triangles." : "tetrahedra."));
  if (adaptivity.strategy == RefinementStrategy::anisotropic)
    require_remesher(mesh, communicator);

  const unsigned int degree = parameters.highest_degree();
  require_room(mesh, degree, parameters.global_refinements, "Mesh/Global refinements",
               communicator);
  if (adaptivity.strategy == RefinementStrategy::uniform &&
      parameters.limits.counts_cycles_only() && adaptivity.minimum_cell_size == 0.)
  {
    const double planned = double(parameters.global_refinements) + parameters.limits.cycles - 1;
    require_room(
      mesh, degree,
      adaptivity.maximum_level == 0 ? planned : std::min<double>(planned, adaptivity.maximum_level),
      "Refinement/Cycles", communicator);
  }
}
} // namespace hbmg
