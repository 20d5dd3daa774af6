#pragma once

#include <hbmg/model/regions.h>
#include <hbmg/postprocess/estimator/data_coverage.h>
#include <hbmg/postprocess/estimator/weights.h>

namespace hbmg
{
/// A cell as the discretization sees it.
struct SeenCell
{
  Patch patch;
  unsigned int material_id;
  /// A position in Problem::materials.
  unsigned int material;
  double measure;
  Scales scales;

  /// Means over the cell.
  double u;
  Coordinates gradient;
  Coordinates wind;
  /// The diagonal.
  Coordinates diffusion;
  double source_size;

  Patch::VertexValues source;
  Patch::VertexValues reaction;
};

/// A boundary face as the discretization sees it.
struct SeenFace
{
  Patch patch;
  unsigned int boundary_id;
  /// As Regions::boundary_of().
  int boundary;
  double measure;
  /// Of its cell.
  Scales scales;

  Patch::VertexValues u;
  /// Means over the face; `inflow` is K grad u . n.
  Coordinates normal;
  double inflow;
  double value;
  double value_size;
  double coefficient;
  /// The integral of (Value - u)^2 that the quadrature points give, on a Dirichlet face.
  double squared_mismatch;
};

/// The part of the error that comes from data which the quadrature points and the centres of cells
/// and faces do not show. docs/adaptivity.md gives the formulas. Smooth data adds nothing.
class DataOscillation
{
public:
  /// Refers to its arguments.
  DataOscillation(const Problem &problem, const Regions &regions, unsigned int dimension);

  struct Terms
  {
    /// To add to the cell's squared indicator.
    double square = 0.;
    /// Likewise, but no more than the cell's measure holds at the largest energy density around it.
    double misplaced_energy = 0.;
    bool hides_data = false;
  };

  Terms add(const SeenCell &cell);
  Terms add(const SeenFace &face);

  /// Of all that was added.
  const DataCoverage &coverage() const { return tallies; }

private:
  double record(const std::vector<Sample> &samples, double measure, Tally &tally);
  void record(double misfit, const Coordinates &point, Tally &tally);
  double of_coefficients(const SeenCell &cell, const Field::Box &box);
  double of_diffusion(const SeenCell &cell, const Field::Box &box);
  Terms of_cut(const SeenCell &cell, const Field::Box &box);
  double of_values(const SeenFace &face, const Field::Box &box);
  double of_cut(const SeenFace &face, const Field::Box &box);

  const Problem &problem;
  const Regions &regions;
  const unsigned int dimension;
  DataCoverage tallies;
  /// In the present cell or face.
  bool has_found_misfit = false;
};
} // namespace hbmg
