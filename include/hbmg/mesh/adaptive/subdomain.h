#pragma once

#include <hbmg/mesh/simplices/local_cells.h>

#include <deal.II/distributed/fully_distributed_tria.h>

namespace hbmg
{
/// One rank's simplices and their ghost layer as a deal.II mesh without levels: the own cells in
/// the order of their leaves, then the ghosts.
template <int dim>
class Subdomain final : public dealii::parallel::fullydistributed::Triangulation<dim>
{
public:
  /// Collective.
  Subdomain(simplices::Trees planted, const simplices::Directory &directory, MPI_Comm communicator);

  /// Frees the cells. Only rebuild() may follow.
  simplices::Trees release_trees();
  /// Collective. A DoFHandler on it stays attached.
  void rebuild(simplices::Trees adapted);

  /// Of an own cell.
  template <typename CellIterator>
  const simplices::Leaf &leaf_of(const CellIterator &cell) const
  {
    return trees.leaves[leaf_numbers[cell->index()]];
  }

  simplices::Directory directory;
  simplices::Trees trees;
  /// For each of deal.II's vertices, its position in the table of `trees`.
  std::vector<unsigned int> table_entries;
  /// As in LocalCells.
  std::vector<unsigned int> leaf_numbers;
  std::vector<simplices::Directory::Note> sharers;

private:
  void create_cells(simplices::LocalCells cells);
  void set_boundary_ids();

  unsigned int coarse_cell_id_to_coarse_cell_index(dealii::types::coarse_cell_id id) const override;
  dealii::types::coarse_cell_id
  coarse_cell_index_to_coarse_cell_id(unsigned int index) const override;

  std::uint64_t first_number = 0;
  std::vector<simplices::LocalCells::Ghost> ghosts;
};
} // namespace hbmg
