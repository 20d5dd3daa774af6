#pragma once

#include <hbmg/hierarchy/coarsening.h>
#include <hbmg/hierarchy/mesh_information.h>
#include <hbmg/multigrid/parameters.h>
#include <hbmg/multigrid/statistics.h>
#include <hbmg/sparse/inspection.h>

// What `auto` stands for, and what follows from a choice.
namespace hbmg
{
bool needs_positions(const MultigridParameters &parameters);

/// Whether positions are of use, if the caller can supply them.
bool uses_positions(const MultigridParameters &parameters);

/// Whether Genealogy::drifts is of use, if the caller can supply it.
bool uses_drift(const MultigridParameters &parameters);

/// These two throw InvalidSettings on a mesh where the method is undefined.
bool uses_geometric_parents(const MultigridParameters &parameters, int dimension);
void require_uniform_for_rediscretization(bool is_uniform);

/// A cycle in single precision is linear to seven digits only, which misleads a Krylov method that
/// is not flexible.
bool stores_single_precision(const MultigridParameters &parameters, bool must_be_linear);

/// Whether the cycle is a symmetric operator for a symmetric matrix.
bool keeps_symmetry(const MultigridParameters &parameters);

/// The weights for the parents in `genealogy`; never Weights::automatic. Collective.
Weights choose_weights(const MultigridParameters &parameters, const Matrix &matrix,
                       const Genealogy &genealogy);

/// Whether parents that come from this level's matrix get ILU weights. They have no drift, so
/// hybrid weights stand for ILU weights where the wind matters, and else for matrix weights.
bool eliminates_on_matrix_level(Weights weights, const Matrix &matrix);
/// Whether linear weights give way to those of the matrix where the coefficients jump.
bool may_follow_jumps(const MultigridParameters &parameters);

/// Whether the cycle passes through the level above `step` without smoothing, because it is hardly
/// smaller than the last one that was smoothed, which has `last_smoothed` rows.
bool skips_level(const MultigridParameters &parameters, const Coarsening &step,
                 GlobalIndex last_smoothed);

/// Whether a reaction or a short time step damps smooth errors so much that the smoother removes
/// them too, and coarse levels would only add cost. Collective.
bool needs_no_coarse_levels(const MultigridParameters &parameters, const Matrix &matrix);

/// Whether symmetric Gauss-Seidel replaces the incomplete factors on the symmetric level that
/// `step` leads down from. Aggregates follow anisotropy and jumps by themselves, so without wind
/// they leave little to a costlier smoother. Collective.
bool relaxes_pointwise(const MultigridParameters &parameters, const Coarsening &step,
                       const Matrix &matrix);

/// The factor on the drop tolerance of all levels. Error that is level along closed streamlines
/// and rough across them is beyond the coarse levels, and the factors remove it only if what they
/// drop is small beside the diffusion. Collective.
double drop_factor_for_circulation(const MultigridParameters &parameters,
                                   const InspectedMatrix &finest);

/// The same for the finest level alone, on stretched cells or with a higher degree.
/// Collective.
double drop_factor_for_elements(const MultigridParameters &parameters,
                                const InspectedMatrix &finest, const MeshInformation &mesh);

/// A further one for stretched cells, from the matrix in the order of its factors. Collective.
double drop_factor_for_band(const MultigridParameters &parameters, const Matrix &ordered);

/// Per level, whether a V-cycle goes there twice. Aggregates approximate less well than the mesh's
/// parents, and their levels shrink so fast that a second visit costs little. Along closed
/// streamlines every level approximates poorly, and the small ones are cheap to visit again.
std::vector<char> levels_to_visit_twice(const MultigridParameters &parameters,
                                        const std::vector<LevelStatistics> &levels,
                                        bool is_symmetric, bool circulates);

/// Whether the hierarchy is left to us: it tests the parents from the mesh, and aggregates where
/// they fail or end.
bool checks_itself(const MultigridParameters &parameters);
} // namespace hbmg
