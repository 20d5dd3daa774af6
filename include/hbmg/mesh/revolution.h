#pragma once

#include <hbmg/mesh/mesh_description.h>

namespace hbmg
{
/// Applies the entry Mesh/Symmetry axis. Throws EntryError unless the mesh is 2D, and lies on one
/// side of the axis.
void revolve(MeshDescription &mesh, const std::string &axis);
} // namespace hbmg
