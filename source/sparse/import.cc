#include <hbmg/sparse/import.h>

#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <limits>

namespace hbmg
{
namespace
{
std::string fault_in_rows(const CsrMatrix &matrix, const Partition &rows)
{
  if (matrix.n_rows > 0 &&
      (matrix.row_starts == nullptr || matrix.columns == nullptr || matrix.values == nullptr))
    return "An array of the CSR matrix is missing.";
  for (int i = 0; i < matrix.n_rows; ++i)
  {
    const auto row = [&]
    { return "Row " + std::to_string(rows.begin() + i) + " of the CSR matrix"; };
    if (matrix.row_starts[i] < 0 || matrix.row_starts[i + 1] < matrix.row_starts[i])
      return row() + " ends before it starts.";
    for (int k = matrix.row_starts[i]; k < matrix.row_starts[i + 1]; ++k)
      if (matrix.columns[k] < 0 || matrix.columns[k] >= rows.size())
        return row() + " names column " + std::to_string(matrix.columns[k]) + ", but there are " +
               std::to_string(rows.size()) + " rows. Indices count from 0.";
  }
  return {};
}

std::string repeated_entry(const RowsView &rows, const int n_columns, const GlobalIndex first_row)
{
  Buffer<int> last_row(n_columns, -1);
  for (int i = 0; i < rows.n_rows; ++i)
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      if (std::exchange(last_row[rows.columns[k]], i) == i)
        return "Row " + std::to_string(first_row + i) +
               " of the CSR matrix names a column twice. Add such entries up.";
  return {};
}

std::string fault_in_maps(const Epetra_CrsMatrix &matrix, const Partition &rows)
{
  if (!matrix.Filled() || !matrix.StorageOptimized())
    return "The Trilinos matrix is not assembled. Call compress() on it first.";
  if (matrix.NumGlobalRows64() != matrix.NumGlobalCols64())
    return "The matrix is not square.";
  // Asking Epetra for each number would cost a hundredth of a set-up.
  const auto count_in_order = [&](const Epetra_Map &map)
  {
    const int size = std::min(rows.n_owned(), map.NumMyElements());
    const auto count = [&](const auto *numbers)
    {
      int i = 0;
      while (i < size && numbers[i] == rows.begin() + i)
        ++i;
      return i;
    };
    return map.GlobalIndicesInt() ? count(map.MyGlobalElements()) : count(map.MyGlobalElements64());
  };
  if (count_in_order(matrix.RowMap()) < rows.n_owned())
    return "Each rank must own one range of consecutive rows, in the order of the ranks. Leave "
           "out the renumbering that scatters them.";
  if (const int i = count_in_order(matrix.ColMap()); i < rows.n_owned())
    return "Row " + std::to_string(rows.begin() + i) +
           " (counted from 0) has no diagonal entry. Store one, even if it is zero.";
  return {};
}
} // namespace

Matrix import_matrix(const CsrMatrix &matrix)
{
  const Partition rows(Communicator(matrix.communicator), std::max(0, matrix.n_rows));
  rows.communicator().refuse_if(fault_in_rows(matrix, rows));

  ColumnNumbering numbering(rows);
  LocalRows local;
  if (matrix.n_rows > 0)
  {
    const int begin = matrix.row_starts[0];
    const int end = matrix.row_starts[matrix.n_rows];
    local.starts.assign(matrix.row_starts, matrix.row_starts + matrix.n_rows + 1);
    for (int &start : local.starts)
      start -= begin;
    local.values.assign(matrix.values + begin, matrix.values + end);
    local.columns.resize(end - begin);
    for (int k = begin; k < end; ++k)
      local.columns[k - begin] = numbering.local(matrix.columns[k]);
  }
  rows.communicator().refuse_if(repeated_entry(local.view(), numbering.size(), rows.begin()));
  return {rows, rows, std::move(local), numbering.ghosts()};
}

Matrix import_matrix(const dealii::SparseMatrix<double> &matrix)
{
  if (matrix.empty() || matrix.m() != matrix.n())
    throw UnsuitableMatrix("The matrix is empty or not square.");
  if (matrix.n_nonzero_elements() > std::size_t(std::numeric_limits<int>::max()))
    throw UnsuitableMatrix("One rank can hold at most 2^31 entries. Use a distributed matrix.");

  LocalRows local;
  local.starts.resize(matrix.m() + 1);
  local.columns.resize(matrix.n_nonzero_elements());
  local.values.resize(matrix.n_nonzero_elements());
  int end = 0;
  for (unsigned int i = 0; i < matrix.m(); ++i)
  {
    const auto row_end = matrix.end(i);
    for (auto entry = matrix.begin(i); entry != row_end; ++entry, ++end)
    {
      local.columns[end] = static_cast<int>(entry->column());
      local.values[end] = entry->value();
    }
    local.starts[i + 1] = end;
  }
  const Partition rows(Communicator(), static_cast<int>(matrix.m()));
  return {rows, rows, std::move(local), {}};
}

Matrix import_matrix(const dealii::TrilinosWrappers::SparseMatrix &matrix)
{
  const Epetra_CrsMatrix &epetra = matrix.trilinos_matrix();
  const Partition rows(Communicator(matrix.get_mpi_communicator()), epetra.NumMyRows());
  rows.communicator().refuse_if(fault_in_maps(epetra, rows));

  int *starts = nullptr;
  int *columns = nullptr;
  double *values = nullptr;
  epetra.ExtractCrsDataPointers(starts, columns, values);
  std::vector<GlobalIndex> ghosts;
  for (int j = rows.n_owned(); j < epetra.NumMyCols(); ++j)
    ghosts.push_back(epetra.ColMap().GID64(j));
  return {rows, rows, RowsView{rows.n_owned(), starts, columns, values}, std::move(ghosts)};
}
} // namespace hbmg
