#pragma once

#include <hbmg/hierarchy/mesh_information.h>
#include <hbmg/multigrid/parameters.h>
#include <hbmg/multigrid/statistics.h>
#include <hbmg/sparse/preconditioned_system.h>

#include <memory>

namespace hbmg
{
/// The engine: a hierarchy and its cycle, in the precision that the parameters select. It keeps no
/// reference to the matrix. Calls that take or give vectors or matrices are collective.
class Multigrid
{
public:
  /// What to spend memory on.
  enum class Use
  {
    /// reinit()
    preconditioner,
    /// A fast with_matrix()
    solver,
    /// The same without coarse levels, for a matrix that needs none
    smoother
  };

  static std::unique_ptr<Multigrid> create(const Matrix &matrix, const MeshInformation &mesh,
                                           const MultigridParameters &parameters, Use use);
  virtual ~Multigrid() = default;

  /// New values on the same pattern.
  virtual void reinit(const Matrix &matrix) = 0;

  /// One cycle from zero, or its transpose, from and to owned entries. The arrays may coincide.
  virtual void apply(double *x, const double *b, bool transposed = false) const = 0;

  /// The cycle together with the matrix that it was created for. Both must outlive the result.
  virtual std::unique_ptr<PreconditionedSystem> with_matrix(const Matrix &matrix) const = 0;

  virtual const Partition &partition() const = 0;
  virtual const HierarchyStatistics &statistics() const = 0;

  /// Whether apply() is a symmetric operator.
  virtual bool is_symmetric() const = 0;

  /// Per owned row: it has nothing but a diagonal, and so counts as no unknown.
  virtual const std::vector<char> &isolated_rows() const = 0;

  /// Per owned row, the number of coarser levels that it belongs to.
  virtual std::vector<unsigned char> vertex_levels() const = 0;
};
} // namespace hbmg
