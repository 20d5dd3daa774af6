#include <hbmg/output/linear_pieces.h>

namespace hbmg
{
std::vector<std::vector<unsigned int>> linear_pieces(const SolutionPiece &piece)
{
  if (piece.is_simplex() && piece.dimension == 2)
    return {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}};
  if (piece.is_simplex())
    return {{0, 4, 6, 7}, {4, 1, 5, 8}, {6, 5, 2, 9}, {7, 8, 9, 3},
            {4, 6, 7, 8}, {4, 6, 5, 8}, {6, 7, 8, 9}, {6, 5, 8, 9}};

  // The points row by row, x fastest.
  const std::vector<unsigned int> lattice =
    piece.dimension == 2
      ? std::vector<unsigned int>{0, 6, 1, 4, 8, 5, 2, 7, 3}
      : std::vector<unsigned int>{0,  10, 1,  8,  24, 9,  2, 11, 3,  16, 22, 17, 20, 26,
                                  21, 18, 23, 19, 4,  14, 5, 12, 25, 13, 6,  15, 7};
  const auto step = [](const unsigned int corner)
  { return (corner & 1U) + 3 * (corner >> 1U & 1U) + 9 * (corner >> 2U); };
  std::vector<std::vector<unsigned int>> pieces(piece.corners_per_cell);
  for (unsigned int child = 0; child < pieces.size(); ++child)
    for (unsigned int corner = 0; corner < pieces.size(); ++corner)
      pieces[child].push_back(lattice[step(child) + step(corner)]);
  return pieces;
}
} // namespace hbmg
