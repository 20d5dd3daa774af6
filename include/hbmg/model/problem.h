#pragma once

#include <hbmg/fields/clock.h>
#include <hbmg/fields/computed_source.h>
#include <hbmg/fields/field.h>
#include <hbmg/input/input_error.h>
#include <hbmg/model/parameters.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace hbmg
{
/// The faces or cells that a labelled subsection applies to.
struct Region
{
  /// Such as "Boundary LABEL".
  std::string section;
  std::string label;
  /// Empty if the label stands in for it.
  std::string on;
  /// May be empty.
  Field where;
};

struct BoundaryCondition : Region
{
  BoundaryType type = BoundaryType::dirichlet;
  FaceGeometry geometry = FaceGeometry::straight;
  Field value;
  Field coefficient;
  /// Of a periodic one: the position of the other side.
  int partner = -1;
  /// It holds on both sides of the faces of an Interface, each of which takes half of a source.
  bool is_interior = false;

  double share_per_side() const { return is_interior ? 0.5 : 1.; }
};

struct Interface : Region
{
  FaceGeometry geometry = FaceGeometry::straight;
};

struct PointSource
{
  /// "Point source LABEL".
  std::string section;
  Field::Coordinates position = {};
  Field strength = {};

  double present_strength() const { return strength.value(position); }
};

struct Material : Region
{
  Field diffusion;
  Field wind;
  Field reaction;
  Field source;
  /// Empty in a steady problem.
  Field capacity = {};
  bool is_constant = false;
  /// Its wind is the computed flow, which has no divergence, whatever its derivatives in a cell
  /// say.
  bool wind_is_flow = false;

  bool lacks_u() const
  {
    return diffusion.is_zero() && wind.is_zero() && reaction.is_zero() && capacity.is_zero();
  }

  /// Throws EntryError unless these components of `diffusion` are positive semi-definite.
  void check_diffusion(const std::array<double, 9> &values, const Field::Coordinates &point) const;
  /// Throws EntryError if the value is negative.
  double checked_capacity(double value, const Field::Coordinates &point) const;

  /// Checked.
  std::array<double, 9> diffusion_at(const Field::Coordinates &point) const;
};

/// The boundary value problem with its fields read and checked.
struct Problem
{
  Problem() = default;
  /// Throws the first of find_mistakes().
  Problem(const ProblemParameters &parameters, unsigned int dimension, const DataFields &data);

  Constants constants;
  Form form = Form::advective;
  /// May be empty.
  Field exact_solution;
  /// The Boundary subsections, then the periodic partners that have none, then the Interface
  /// subsections that have a Type.
  std::vector<BoundaryCondition> boundaries;
  std::vector<Interface> interfaces;
  std::vector<PointSource> point_sources;
  /// The first is the subsection Equation, which holds wherever no later one does.
  std::vector<Material> materials;

  /// Of the problem of a head: its flux is this minus K grad u. May be empty.
  Field base_flow;

  /// The problem of the head, if an expression uses the flow; and what stands for it there.
  std::unique_ptr<Problem> flow;
  std::shared_ptr<ComputedSource> flow_values;

  TimeParameters time;
  Field initial_value;
  /// What stands for u and t in expressions, and the files that follow the time.
  std::shared_ptr<ComputedSource> solution_values;
  std::shared_ptr<Clock> clock;
  DataFields data;

  /// What the parts of the discrete problem change with.
  Dependence of_matrices;
  Dependence of_loads;
  Dependence of_dirichlet_values;

  std::vector<std::string> warnings;

  bool is_transient() const { return time.is_transient(); }
  bool is_nonlinear() const { return of_matrices.on_u || of_loads.on_u; }
  bool changes_in_time() const
  {
    return of_matrices.on_time || of_loads.on_time || of_dirichlet_values.on_time;
  }

  /// For all expressions. Collective; throws EntryError.
  void set_time(double t) const;

  /// As FieldSource::roughness_in(): for all data in t, and for the capacities in u.
  Roughness roughness_between(double start, double end) const;
  bool is_capacity_smooth_between(double u, double other_u) const;

  /// Fills in what the parts change with, once those of the flow are known.
  void find_dependences();

  bool has_wind() const;
  bool has_imported_wind() const;
  bool has_interior_conditions() const
  {
    return !boundaries.empty() && boundaries.back().is_interior;
  }
  /// A sentence that names a material without diffusion, wind and reaction, if there is one.
  std::optional<std::string> note_on_empty_material() const;
};

/// Without its files, so good for nothing but its names; and with all that is wrong with it.
std::pair<Problem, std::vector<EntryError>> outline_problem(const ProblemParameters &parameters,
                                                            unsigned int dimension = 0);

/// All that is wrong with the parameters on a mesh of this dimension, or with 0 on any mesh.
std::vector<EntryError> find_mistakes(const ProblemParameters &parameters,
                                      unsigned int dimension = 0);
} // namespace hbmg
