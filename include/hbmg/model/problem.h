#pragma once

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
  double strength = 0.;
};

struct Material : Region
{
  Field diffusion;
  Field wind;
  Field reaction;
  Field source;
  bool is_constant = false;

  bool lacks_u() const { return diffusion.is_zero() && wind.is_zero() && reaction.is_zero(); }

  /// Throws EntryError unless these components of `diffusion` are positive semi-definite.
  void check_diffusion(const std::array<double, 9> &values, const Field::Coordinates &point) const;
  /// Checked.
  std::array<double, 9> diffusion_at(const Field::Coordinates &point) const;
};

/// The boundary value problem with its fields read and checked.
struct Problem
{
  /// Throws the first of find_mistakes().
  Problem(const ProblemParameters &parameters, unsigned int dimension);

  Constants constants;
  Form form;
  /// May be empty.
  Field exact_solution;
  std::vector<BoundaryCondition> boundaries;
  std::vector<Interface> interfaces;
  std::vector<PointSource> point_sources;
  /// The first is the subsection Equation, which holds wherever no later one does.
  std::vector<Material> materials;

  bool has_wind() const;
  /// A sentence that names a material without diffusion, wind and reaction, if there is one.
  std::optional<std::string> note_on_empty_material() const;
};

/// All that is wrong with the parameters on a mesh of this dimension, or with 0 on any mesh.
std::vector<EntryError> find_mistakes(const ProblemParameters &parameters,
                                      unsigned int dimension = 0);
} // namespace hbmg
