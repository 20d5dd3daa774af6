#pragma once

#include <cstddef>

/// The numbers that steer the default method. Those that a user can set are in MultigridParameters
/// and SolverParameters; those that belong to one kernel or one paper's method stay with it.
namespace hbmg::thresholds
{
// What kind of matrix it is.

/// The rows per rank that stand for all, where a wrong guess costs only time.
constexpr int sampled_rows = 1000;
constexpr int rows_sampled_for_symmetry = 200;
/// Rows on 2D meshes have 5 to 9 entries, and on 3D ones 15 or more.
constexpr double planar_row_length = 12.;
/// Rows on tetrahedra have about 15 entries, and on hexahedra 27.
constexpr double hexahedral_row_length = 20.;
/// The asymmetry, relative to the size of a row, that rounding in assembly may explain.
constexpr double asymmetry_of_rounding = 1e-11;
/// The same for a matrix that was written to a file with few digits.
constexpr double asymmetry_of_few_digits = 1e-4;
/// A coupling below this share of the diagonal may be a rounding error, and tells nothing of the
/// units of its rows.
constexpr double telling_coupling = 1e-8;
/// A sum of a row or column that is negative by more than this share of the diagonal does not come
/// from the divergence of a resolved wind.
constexpr double notable_deficit = 0.05;
/// Rows are divided by their diagonals if that leaves less than this share of the columns' deficit.
constexpr double deficit_left_by_scaling = 0.5;
/// Rows that differ by more are searched for jumps.
constexpr double row_size_ratio = 20.;
/// Linear weights give way to the matrix's where neighbouring diagonals differ by more. The shapes
/// of the cells alone rarely do that.
constexpr double diagonal_jump = 10.;
/// A row sum up to this share of the row's size may be meant as zero. Generous, since a matrix may
/// have been written to a file with some digits missing.
constexpr double vanishing_row_sum = 1e-9;
/// Up to this share, it is no more than the rounding of a few Galerkin products.
constexpr double row_sum_of_rounding = 1e-14;

// Coarsening.

/// Where each row adds up to more than this share of its size, the smoother alone solves faster
/// than a cycle, and so wins even if the set-up serves many solves.
constexpr double damping_row_sum = 0.07;
/// A coupling is strong from this share of its row's strongest on; Ruge and Stueben's value.
constexpr double strong_coupling = 0.25;
/// On stretched cells, positive couplings cancel negative ones of their own size. So a strong
/// coupling exceeds the row's largest positive one by this factor,
constexpr double margin_over_positive_coupling = 1.3;
/// or has this share of the strongest.
constexpr double surely_strong_coupling = 0.7;
/// The mesh's parents are given up where this share of the rows cannot reach one. Stretched cells
/// orphan half of the rows, and an unstructured mesh a few in a hundred.
constexpr double orphan_share = 0.2;
/// At a jump each orphan costs an iteration or two, however large the mesh.
constexpr double most_orphans_at_jumps = 5.;
/// The step of Jacobi's method that smooths an aggregate: 4/3 over the largest eigenvalue, 2.
constexpr float damping_of_weights = 0.67F;
/// Smaller weights of a neighbouring aggregate only make the coarse matrix denser.
constexpr float least_weight = 0.1F;
/// Where row sums are negative by this share of the diagonal on average, constants are not smooth.
constexpr double mean_deficit_of_drift = 0.002;
/// Symmetric sweeps that shape the smooth vector within an aggregate; coarser levels do the rest.
constexpr int smooth_vector_sweeps = 4;
/// Couplings below this share of the diagonal are rounding errors.
constexpr double negligible_coupling = 1e-12;
/// Of a vertex on a level from the matrix. More would make the coarse matrices denser.
constexpr int most_parents = 4;
/// The matrix takes over from a refinement history that would keep more of a level, since smoothing
/// a level that has hardly shrunk costs more than it brings.
constexpr int most_percent_kept_by_refinement = 70;
/// A level of which the matrix would keep more is the coarsest, or the levels would never end.
constexpr int most_percent_kept_by_matrix = 90;
/// A level from the matrix with a larger share of the last smoothed one's rows is not smoothed,
/// which keeps the work of a cycle a geometric series.
constexpr double largest_smoothed_share = 0.4;
/// A level of aggregates with less than this share of the entries above it is visited twice. Its
/// work then still halves from level to level.
constexpr double largest_share_visited_twice = 0.25;
/// In a circulating flow, so is the first level with less than this share of the finest's entries,
constexpr double first_share_visited_twice = 0.2;
/// and then each with less than this share of the last such level's.
constexpr double next_share_visited_twice = 0.35;
/// Each such level doubles the messages of those below, and deeper ones gain no iteration.
constexpr std::size_t most_levels_visited_twice = 3;
/// With fewer rows of a level, a rank's messages outweigh its work, so ranks pool their rows.
constexpr int least_rows_per_rank = 2500;

// Weights = auto for classical HBMG. The limits are where the counts of
// prm/papers/comparisons/weights.prm cross. Wind is a row's skew part over its diagonal.

/// A row is reactive if its sum exceeds this share of its diagonal.
constexpr double reactive_row_sum = 0.02;
/// With a larger share of reactive rows, ILU weights are best.
constexpr double reactive_rows = 0.9;
/// With more wind on the coarsest level, exponential weights need ILU weights blended in.
constexpr double strong_coarse_wind = 1.2;
/// Less wind is rounding, and leaves the weights linear.
constexpr double faint_wind = 1e-8;
/// With more wind, hybrid weights on a level from the matrix are ILU weights.
constexpr double wind_for_elimination = 0.1;

// Threshold ILU. The factors on its drop tolerance are measured on the cases of benchmarks/.

/// Nearly an M-matrix: less than this share of the couplings has the sign of the diagonal.
constexpr double wrong_sign_share = 0.06;
/// Up to this share, as on good tetrahedra, Gauss-Seidel can smooth for aggregates. Stretched cells
/// and rotated anisotropy have more.
constexpr double wrong_sign_share_for_relaxation = 0.125;
/// Its sweeps then leave out couplings below this share of the diagonal: most, on coarse levels in
/// 3D.
constexpr double least_relaxed_coupling = 0.02;
/// Beyond this residence_time(), the drop tolerance falls in proportion,
constexpr double residence_of_circulation = 10.;
/// down to this factor, where the set-up begins to cost more than the iterations saved.
constexpr double least_drop_factor_for_circulation = 0.25;
/// Fill buys little on a symmetric matrix that is nearly an M-matrix.
constexpr double drop_factor_for_m_matrix = 4.;
/// Fill costs much on the long rows of an unsymmetric matrix on hexahedra.
constexpr double drop_factor_for_hexahedra = 3.;
/// On stretched cells, coarser levels correct little of what varies across
/// them, so the finest factors must, or the iterations grow with the mesh. Where rows are as long
/// as on hexahedra, that costs more than it saves.
constexpr double drop_factor_for_stretched_cells = 0.2;
constexpr double drop_factor_for_stretched_higher_degree = 0.01;
/// A solution that varies along one direction gets a mesh a few cells wide, on which only nearly
/// complete factors smooth. They are cheap if rows reach back no further than this on average.
constexpr double narrow_band = 60.;
constexpr double drop_factor_for_narrow_band = 1e-3;
/// Anisotropy in 2D needs more fill where the borders of ranks cut its lines of strong coupling.
constexpr double drop_factor_for_cut_anisotropy = 0.1;

// Progress of an iteration.

/// GMRES restarts after so many steps, each of which keeps two vectors. The default needs fewer.
constexpr unsigned int gmres_basis_size = 30;
/// The steps over which a rate is judged: more than an easy solve takes in all.
constexpr std::size_t stall_window = 12;
/// A stronger preconditioner costs about twenty iterations, so it pays once the recent rate
/// promises several times that many.
constexpr double most_promised_iterations = 120.;
/// A run that leaves a larger share of the true residual, or of the least error so far, was
/// fruitless. Where rounding sets the floor, runs scatter around a share of 1.
constexpr double fruitless_residual_share = 0.7;
constexpr double fruitless_error_share = 0.5;
/// So many fruitless runs in a row are no accident.
constexpr int fruitless_runs_for_stall = 3;

// Strengthening after a stall.

/// Each stage divides the drop tolerance by this, since smaller steps add too little fill.
constexpr double drop_tolerance_divisor = 10.;
/// Beyond these stages, incomplete factors are nearly complete ones.
constexpr unsigned int strengthening_stages = 2;
/// In 2D, factors denser than those with so many entries a row cost more than a direct solve.
constexpr std::size_t densest_planar_factors = 60;
/// What a direct solve may take of the node's memory, and of what the process's own limits leave.
/// The rest is for the caller, the other ranks and errors of the estimate.
constexpr double direct_share_of_node = 0.6;
constexpr double direct_share_of_process = 0.9;

// StoppingCriterion::automatic. Noise is the residual that rounding the iterate may leave.

/// A residual within this factor of the noise cannot be reduced, as computing it rounds too.
constexpr double noise_margin = 2.;
/// An iterate that has blown up has large noise too. So rounding excuses only a residual below
/// this share of the right-hand side.
constexpr double largest_excused_residual = 1e-2;
/// This far above the noise, rounding has done less harm than the residual that is left, and is
/// not worth the cycle that would estimate it.
constexpr double far_above_noise = 1e3;
/// Unless rows differ in size by more than this, so that the noise of some can move the others.
constexpr double row_contrast = 1e6;
/// Rounding rarely goes all one way, so its effect is this far below its bound, or further.
constexpr double likely_share_of_rounding = 1. / 8.;
/// When the residual first meets the tolerance, an error within this factor of it is accepted. The
/// estimate is no finer, and a further run would cost the Krylov method its history. Rows of high
/// contrast get no leeway, since the residual has said nothing of the small ones.
constexpr double leeway_of_first_error = 10.;
/// A run aims at this share of the error allowed, since it sees the residual and not the error.
constexpr double safety_of_aim = 0.5;
/// No run aims further, since its own account of its residual is good to about 48 bits.
constexpr double deepest_reduction = 1e-12;
/// A variation within this factor of the error may be that of a constant solution.
constexpr double variation_of_constant = 4.;
/// A constant iterate whose relative residual exceeds its relative error by more has run off along
/// the null vector of a system without a solution.
constexpr double run_off_ratio = 1e4;
/// A relative rounding error from this on leaves no digit. If that holds for the values and not
/// just for their variation, the solve is refused.
constexpr double rounding_error_for_refusal = 0.1;
/// One above this leaves fewer than three digits, and earns a warning.
constexpr double rounding_error_for_warning = 1e-3;
} // namespace hbmg::thresholds
