#include <hbmg/base/memory_limit.h>
#include <hbmg/mesh/adaptive/limits.h>
#include <hbmg/mesh/simplices/trees.h>

#include <p4est.h>
#include <p8est.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <sstream>

namespace hbmg
{
namespace
{
/// What a cell costs in a whole run with the default solver; a little below what was measured, so
/// that nothing that would fit is refused.
struct CellCost
{
  /// On the rank that owns it.
  double bytes;
  double matrix_entries;
  /// Of the kind that deal.II numbers most of: faces or lines.
  double mesh_objects;
};

CellCost linear_cost_of(const CellKind kind)
{
  switch (kind)
  {
    case CellKind::triangle:
      return {400., 3.5, 2.};
    case CellKind::tetrahedron:
      return {450., 2.5, 2.3};
    case CellKind::hexahedron:
      return {1800., 27., 3.5};
    default:
      return {900., 9., 2.7};
  }
}

/// A higher degree needs more than the linear elements with as many nodes would, but for the mesh.
CellCost cost_of(const CellKind kind, const unsigned int degree)
{
  const CellCost linear = linear_cost_of(kind);
  const double nodes = std::pow(degree, topology(kind).dimension);
  return {linear.bytes * (1. + nodes) / 2., linear.matrix_entries * nodes * degree,
          linear.mesh_objects};
}

/// This rank's share of its node's memory, within the limits of its control group and its own.
double bytes_per_rank(const MPI_Comm communicator)
{
  MPI_Comm node;
  int ranks_on_node = 1;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &ranks_on_node);
  MPI_Comm_free(&node);

  const MemoryLimit limit;
  double bytes = std::min(limit.shared / ranks_on_node, limit.own);
  MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_DOUBLE, MPI_MIN, communicator);
  return bytes;
}
} // namespace

unsigned int deepest_level(const CellKind kind)
{
  if (is_simplex(kind))
    return simplices::Path::deepest_level(topology(kind).dimension);
  return kind == CellKind::hexahedron ? P8EST_QMAXLEVEL : P4EST_QMAXLEVEL;
}

double least_bytes_per_rank(const CellKind kind, const unsigned int degree, const double cells,
                            const int ranks)
{
  return cells * cost_of(kind, degree).bytes / ranks;
}

std::optional<std::string> exceeded_capacity(const CellKind kind, const unsigned int degree,
                                             const double cells, const MPI_Comm communicator)
{
  int ranks = 1;
  MPI_Comm_size(communicator, &ranks);
  const CellCost cost = cost_of(kind, degree);
  const double owned = cells / ranks;

  std::ostringstream reason;
  reason << std::setprecision(3) << cells << " " << topology(kind).plural;
  if (std::max({cells, owned * cost.matrix_entries, owned * cost.mesh_objects}) >
      std::numeric_limits<int>::max())
    return reason.str() + ", more than 32-bit indices can number";

  const double needed = least_bytes_per_rank(kind, degree, cells, ranks);
  const double available = bytes_per_rank(communicator);
  if (needed <= available)
    return std::nullopt;
  reason << ", which need at least " << needed / 1e9 << " GB of memory per rank, but there are "
         << available / 1e9 << " GB";
  return reason.str();
}
} // namespace hbmg
