#include <hbmg/postprocess/landmark.h>
#include <hbmg/postprocess/quantity.h>

namespace hbmg
{
namespace
{
template <int dim>
std::optional<std::string> doubt_about_straight_cells(const Space<dim> &space)
{
  const std::size_t count =
    dealii::Utilities::MPI::sum(space.straightened_cells.size(), space.communicator);
  if (count == 0)
    return std::nullopt;
  Landmark example;
  for (const Coordinates &centre : space.straightened_cells)
    example.consider(-centre[0] - M_PI * centre[1] - M_E * centre[2], centre);
  return "Following the curved geometry would fold " + counted(count, "cell") + ", as at " +
         example.place(dim, space.communicator) +
         ". Their edges stay straight, so the shape there is only as good as with Degree = 1. "
         "Refine there, or let the mesh generator remove flat cells.";
}
} // namespace

/// Subsections that apply nowhere, and data and curves that the mesh misses.
Quantity mesh_doubt()
{
  return Quantity::of_the_data(
    [](const auto &state, Record &record)
    {
      record.warn(state.estimate.warnings.unused);
      record.warn(state.estimate.warnings.unresolved);
      record.warn(doubt_about_straight_cells(state.discrete.space));
    });
}
} // namespace hbmg
