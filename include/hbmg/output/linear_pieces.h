#pragma once

#include <hbmg/postprocess/solution_piece.h>

namespace hbmg
{
/// The cells that halving all edges makes of a quadratic one, by positions among its points.
std::vector<std::vector<unsigned int>> linear_pieces(const SolutionPiece &piece);
} // namespace hbmg
