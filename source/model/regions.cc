#include <hbmg/input/phrases.h>
#include <hbmg/input/strings.h>
#include <hbmg/mesh/coordinates.h>
#include <hbmg/mesh/curved/round_surfaces.h>
#include <hbmg/mesh/curved/smooth.h>
#include <hbmg/mesh/groups.h>
#include <hbmg/model/regions.h>

#include <set>

namespace hbmg
{
namespace
{
/// Calls select_cells() or one like it, and lays the blame on the right entry.
template <typename Subsection, typename Select>
auto select_members(const MeshDescription &mesh, const std::string &kind, const Subsection &region,
                    const Select &select)
{
  const bool by_label = trim(region.on).empty();
  const std::string entry = kind + " " + region.label + (by_label ? "" : "/On");
  try
  {
    return select(mesh, by_label ? region.label : region.on, entry);
  }
  catch (const EntryError &error)
  {
    if constexpr (!std::is_same_v<Subsection, InterfaceParameters>)
      if (by_label && !region.where.empty())
        throw EntryError(entry, error.problem() + " To choose by Where alone, set On = all.");
    throw;
  }
}

void add_candidate(const unsigned int subsection, const std::vector<bool> &selected,
                   const Classes &classes, std::vector<std::vector<unsigned int>> &candidates)
{
  for (std::size_t id = 0; id < candidates.size(); ++id)
    if (selected[classes.example_of[id]])
      candidates[id].push_back(subsection);
}

template <typename Subsection>
void follow_geometries(const MeshDescription &mesh, const std::vector<Subsection> &subsections,
                       const std::vector<std::vector<Face>> &faces_of, CurvedParts &curved)
{
  // One curve may run through several subsections.
  std::vector<Face> smooth;
  std::set<std::array<unsigned int, 4>> seen;
  for (std::size_t s = 0; s < subsections.size(); ++s)
    if (subsections[s].geometry == FaceGeometry::smooth)
      std::copy_if(faces_of[s].begin(), faces_of[s].end(), std::back_inserter(smooth),
                   [&](const Face &face) { return seen.insert(face.key()).second; });
  follow_smooth_surface(mesh, smooth, curved);

  for (std::size_t s = 0; s < subsections.size(); ++s)
    if (subsections[s].geometry == FaceGeometry::circle &&
        !follow_circles(mesh, faces_of[s], curved))
      throw EntryError(
        subsections[s].section + "/Geometry",
        std::string("its vertices do not lie on a ") +
          (mesh.dimension == 2 ? "circle" : "sphere or cylinder") +
          ". Give each arc a subsection of its own, or set Geometry = smooth or straight.");
}
} // namespace

Regions::Regions(const Problem &problem, const MeshDescription &mesh, const GroupTags &tags)
  : problem(problem), tags(tags), boundary_candidates(tags.boundary_faces.example_of.size()),
    material_candidates(tags.cells.example_of.size(), {0})
{
  for (unsigned int b = 0; b < problem.boundaries.size(); ++b)
    add_candidate(b, select_members(mesh, "Boundary", problem.boundaries[b], select_boundary_faces),
                  tags.boundary_faces, boundary_candidates);
  for (unsigned int m = 1; m < problem.materials.size(); ++m)
    add_candidate(m, select_members(mesh, "Material", problem.materials[m], select_cells),
                  tags.cells, material_candidates);
}

CurvedParts Regions::curved_parts(const MeshDescription &mesh) const
{
  std::vector<std::vector<Face>> faces_of(problem.boundaries.size());
  for (unsigned int f = 0; f < mesh.boundary_faces.size(); ++f)
  {
    const Face face = {mesh.boundary_faces[f].vertices};
    if (const auto r = mesh.radial_axis;
        r && mesh.vertices[face.vertices[0]][*r] == 0. && mesh.vertices[face.vertices[1]][*r] == 0.)
      continue;
    const auto centre = [&]
    { return geometry::centre(mesh.vertices, face.vertices.data(), face.size()); };
    if (const int b = boundaries_for(tags.boundary_faces.id_of[f]).at(centre); b != unmatched)
      faces_of[b].push_back(face);
  }

  CurvedParts curved(mesh.vertices.size());
  std::vector<std::vector<Face>> faces_inside;
  for (const Interface &interface : problem.interfaces)
    faces_inside.push_back(select_members(mesh, "Interface", interface, select_interior_faces));
  // Where they share an edge, the boundary's shape counts.
  follow_geometries(mesh, problem.interfaces, faces_inside, curved);
  follow_geometries(mesh, problem.boundaries, faces_of, curved);
  curved.make_room(mesh, tags.cells.id_of);
  return curved;
}

std::vector<EntryError> find_unknown_groups(const ProblemParameters &parameters,
                                            const MeshDescription &mesh)
{
  std::vector<EntryError> mistakes;
  const auto check = [&](const std::string &kind, const auto &subsections, const auto &select)
  {
    for (const auto &subsection : subsections)
      try
      {
        select_members(mesh, kind, subsection, select);
      }
      catch (const EntryError &error)
      {
        mistakes.push_back(error);
      }
  };
  check("Boundary", parameters.boundaries, select_boundary_faces);
  check("Interface", parameters.interfaces, select_interior_faces);
  check("Material", parameters.materials, select_cells);
  return mistakes;
}

std::vector<std::string> warn_of_interior_faces(const Problem &problem, const MeshDescription &mesh)
{
  std::vector<std::string> warnings;
  for (const BoundaryCondition &boundary : problem.boundaries)
    for (const MeshGroup *group :
         boundary_groups_named(mesh, trim(boundary.on).empty() ? boundary.label : boundary.on))
      if (!group->interior_faces.empty())
        warnings.push_back(
          "The subsection " + in_quotes(boundary.section) + " does not apply to the " +
          counted(group->interior_faces.size(), "face") + " of the group " + label_of(*group) +
          " inside the domain, since conditions hold on the boundary only. Cut a thin "
          "slit there, or take those faces out of the group.");
  return warnings;
}
} // namespace hbmg
