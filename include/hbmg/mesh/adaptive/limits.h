#pragma once

#include <hbmg/mesh/cell_kind.h>

#include <mpi.h>

#include <optional>
#include <string>

namespace hbmg
{
/// The most refinements that a cell can have: p4est's limit, or our own for simplices.
unsigned int deepest_level(CellKind kind);

/// A little below what each rank needs for a whole run on this many cells, with elements up to this
/// degree.
double least_bytes_per_rank(CellKind kind, unsigned int degree, double cells, int ranks);

/// Says why a problem on this many cells cannot be solved by these ranks, if they would exceed the
/// index type or the memory. It completes "The mesh would have ...". Collective.
std::optional<std::string> exceeded_capacity(CellKind kind, unsigned int degree, double cells,
                                             MPI_Comm communicator);
} // namespace hbmg
