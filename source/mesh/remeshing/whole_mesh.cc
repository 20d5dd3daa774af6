#include <hbmg/mesh/hilbert_curve.h>
#include <hbmg/mesh/remeshing/whole_mesh.h>

#include <numeric>

namespace hbmg::remeshing
{
Face WholeMesh::face(const Cell &cell, const unsigned int number) const
{
  const std::array<unsigned int, 4> &v = cell.corners;
  if (dimension == 2)
    return {{v[(number + 1) % 3], v[(number + 2) % 3], none, none}};
  constexpr std::array<std::array<unsigned int, 3>, 4> around = {
    {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};
  return {{v[around[number][0]], v[around[number][1]], v[around[number][2]], none}};
}

double WholeMesh::measure(const Cell &cell) const
{
  const auto edge = [&](const unsigned int corner)
  { return geometry::difference(vertices[cell.corners[corner]], vertices[cell.corners[0]]); };
  const Coordinates base = geometry::cross(edge(1), edge(2));
  return dimension == 2 ? base[2] / 2. : geometry::dot(base, edge(3)) / 6.;
}

std::vector<unsigned int> WholeMesh::find_twins() const
{
  // The faces that still wait for their twins are chained by their lowest vertex.
  struct Waiting
  {
    std::array<unsigned int, 2> others;
    unsigned int code;
    unsigned int next;
  };
  std::vector<Waiting> waiting;
  std::vector<unsigned int> first(vertices.size(), none), twins(4 * cells.size(), none);
  for (unsigned int c = 0; c < cells.size(); ++c)
    for (unsigned int i = 0; i < n_corners(); ++i)
    {
      const std::array<unsigned int, 4> key = face(cells[c], i).key();
      const std::array<unsigned int, 2> others = {key[1], key[2]};
      unsigned int *link = &first[key[0]];
      while (*link != none && waiting[*link].others != others)
        link = &waiting[*link].next;
      if (*link == none)
      {
        *link = waiting.size();
        waiting.push_back({others, 4 * c + i, none});
        continue;
      }
      twins[4 * c + i] = waiting[*link].code;
      twins[waiting[*link].code] = 4 * c + i;
      *link = waiting[*link].next;
    }
  return twins;
}

std::vector<unsigned int> WholeMesh::order_along_curve()
{
  std::vector<bool> is_used(vertices.size());
  for (const Cell &cell : cells)
    for (unsigned int i = 0; i < n_corners(); ++i)
      is_used[cell.corners[i]] = true;
  std::vector<unsigned int> used;
  std::vector<Coordinates> positions;
  for (unsigned int v = 0; v < vertices.size(); ++v)
    if (is_used[v])
    {
      used.push_back(v);
      positions.push_back(vertices[v]);
    }

  std::vector<unsigned int> old_numbers, new_numbers(vertices.size());
  vertices.clear();
  for (const unsigned int place : order_along_hilbert_curve(positions, dimension))
  {
    new_numbers[used[place]] = vertices.size();
    vertices.push_back(positions[place]);
    old_numbers.push_back(used[place]);
  }
  for (Bulge &bulge : bulges)
    bulge.ends = {new_numbers[bulge.ends[0]], new_numbers[bulge.ends[1]]};

  // Cells go by their first vertex.
  const auto lowest = [](const Cell &cell)
  { return *std::min_element(cell.corners.begin(), cell.corners.end()); };
  std::vector<unsigned int> starts(vertices.size() + 1);
  for (Cell &cell : cells)
  {
    for (unsigned int i = 0; i < n_corners(); ++i)
      cell.corners[i] = new_numbers[cell.corners[i]];
    ++starts[lowest(cell) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Cell> ordered(cells.size());
  for (const Cell &cell : cells)
    ordered[starts[lowest(cell)]++] = cell;
  cells = std::move(ordered);
  return old_numbers;
}
} // namespace hbmg::remeshing
