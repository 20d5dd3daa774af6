#include <hbmg/input/input_error.h>
#include <hbmg/input/phrases.h>
#include <hbmg/input/strings.h>
#include <hbmg/mesh/coordinates.h>
#include <hbmg/mesh/revolution.h>

namespace hbmg
{
void revolve(MeshDescription &mesh, const std::string &axis)
{
  constexpr const char *entry = "Mesh/Symmetry axis";
  const std::string name = to_lower(unquote(trim(axis)));
  if (name.empty() || name == "none")
    return;
  if (name != "x" && name != "y")
    throw EntryError(entry,
                     in_quotes(axis) + " is no axis of a 2D mesh. Write x or y, or nothing.");
  if (mesh.dimension != 2)
    throw EntryError(
      entry, mesh.source + " is 3D. Give half a section of the body instead, or remove the entry.");

  const unsigned int radial = name == "x" ? 1 : 0;
  const geometry::Box box = geometry::bounding_box(mesh.vertices);
  const double rounding = 1e-10 * box.extent()[radial];
  if (box.lower[radial] < -rounding && box.upper[radial] > rounding)
    throw EntryError(entry, mesh.source + " lies on both sides of the " + name +
                              " axis: " + "xy"[radial] + " runs from " +
                              format_six_digits(box.lower[radial]) + " to " +
                              format_six_digits(box.upper[radial]) + ". Mesh one side only.");
  for (Coordinates &vertex : mesh.vertices)
    if (std::abs(vertex[radial]) <= rounding)
      vertex[radial] = 0.;
  mesh.radial_axis = radial;
  mesh.notes.push_back("It stands for a body of revolution about the " + name +
                       " axis. Faces on that axis take no condition.");
}
} // namespace hbmg
