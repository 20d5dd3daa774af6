#include <hbmg/discretization/locate_points.h>
#include <hbmg/input/input_error.h>
#include <hbmg/input/phrases.h>
#include <hbmg/postprocess/point_values.h>

#include <algorithm>
#include <limits>

namespace hbmg
{
using namespace dealii;

template <int dim>
std::vector<double> point_values(const Space<dim> &space, const NodalVector &solution,
                                 const std::vector<Coordinates> &points)
{
  return values_at(space, solution, locate_points(space, points));
}

template <int dim>
std::vector<double> values_at(const Space<dim> &space, const NodalVector &solution,
                              const std::vector<std::optional<PointInCell<dim>>> &places)
{
  if (places.empty())
    return {};
  constexpr double not_found = std::numeric_limits<double>::max();
  std::vector<double> values(places.size(), not_found);
  for (std::size_t p = 0; p < places.size(); ++p)
    if (const auto &place = places[p])
    {
      values[p] = 0.;
      for (unsigned int i = 0; i < space.element.n_nodes; ++i)
        values[p] +=
          place->shape_values(i) * solution.local_element(space.local_dofs(place->cell)[i]);
    }
  Utilities::MPI::min(values, space.communicator, values);
  std::replace(values.begin(), values.end(), not_found, std::numeric_limits<double>::quiet_NaN());
  return values;
}

template <int dim>
void require_probes_inside(const Space<dim> &space, const NodalVector &solution,
                           const std::vector<Coordinates> &probes)
{
  const std::vector<double> values = point_values(space, solution, probes);
  const auto is_outside = [](const double value) { return std::isnan(value); };
  const std::size_t count = std::count_if(values.begin(), values.end(), is_outside);
  if (count == 0)
    return;
  const Coordinates &first =
    probes[std::find_if(values.begin(), values.end(), is_outside) - values.begin()];
  const std::string others = count > 1 ? ", like " + counted(count - 1, "later probe") : "";
  throw EntryError("Output/Probes", "the point " + format_point(first, dim) +
                                      " lies outside the mesh" + others +
                                      ". --check shows its extent.");
}

DataBounds range_of(const NodalVector &solution)
{
  DataBounds range;
  for (const double value : solution)
    range.add(value);
  return range.over_ranks(solution.get_mpi_communicator());
}

template std::vector<double> point_values(const Space<2> &, const NodalVector &,
                                          const std::vector<Coordinates> &);
template std::vector<double> point_values(const Space<3> &, const NodalVector &,
                                          const std::vector<Coordinates> &);
template std::vector<double> values_at(const Space<2> &, const NodalVector &,
                                       const std::vector<std::optional<PointInCell<2>>> &);
template std::vector<double> values_at(const Space<3> &, const NodalVector &,
                                       const std::vector<std::optional<PointInCell<3>>> &);
template void require_probes_inside(const Space<2> &, const NodalVector &,
                                    const std::vector<Coordinates> &);
template void require_probes_inside(const Space<3> &, const NodalVector &,
                                    const std::vector<Coordinates> &);
} // namespace hbmg
