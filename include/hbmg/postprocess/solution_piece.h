#pragma once

#include <hbmg/postprocess/record.h>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace hbmg
{
/// The cells that one rank owns, with the solution on them. It may be empty. Corners of cells and
/// faces are in deal.II's order: lexicographic on quadrilaterals and hexahedra.
struct SolutionPiece
{
  struct BoundaryFace
  {
    std::uint32_t cell;
    /// The first points_per_face entries count.
    std::array<std::uint32_t, 4> points;
    /// The position of its Boundary subsection in the file, or -1 if none matches.
    int boundary;
  };

  unsigned int dimension = 2;
  /// A quadratic cell has further points after its corners, in the order of deal.II's element.
  unsigned int corners_per_cell = 4;
  unsigned int points_per_cell = 4;
  /// Only the corners; a quadratic edge in 2D makes two faces.
  unsigned int points_per_face = 2;
  int rank = 0;

  /// Per point; z is 0 in 2D.
  std::vector<std::array<double, 3>> points;
  std::vector<double> values;
  std::vector<NamedValues> arrays;
  /// 1 + the number of coarser levels of the solver's hierarchy that the point belongs to; 0 for a
  /// point that is no unknown, and without a hierarchy.
  std::vector<std::uint8_t> vertex_levels;

  /// points_per_cell entries for each cell.
  std::vector<std::uint32_t> cell_points;
  /// Per cell: its share of the error estimate, which is the root of the sum of their squares.
  std::vector<double> indicators;
  /// How often the cell has been refined.
  std::vector<std::uint8_t> levels;
  /// 1 + the position of its Material subsection in the file, or 0 if none matches.
  std::vector<std::uint16_t> materials;

  std::vector<BoundaryFace> boundary_faces;

  bool is_simplex() const { return corners_per_cell == dimension + 1; }
  bool is_quadratic() const { return points_per_cell > corners_per_cell; }
  std::size_t n_cells() const { return levels.size(); }
};
} // namespace hbmg
