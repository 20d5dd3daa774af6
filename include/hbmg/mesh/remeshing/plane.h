#pragma once

#include <hbmg/mesh/mesh_description.h>

#include <cmath>

// The arithmetic of the inner loops that adapt triangles.
namespace hbmg::remeshing
{
struct Vec2
{
  double x = 0.;
  double y = 0.;

  static Vec2 of(const Coordinates &point) { return {point[0], point[1]}; }
  Coordinates coordinates() const { return {x, y, 0.}; }

  Vec2 operator+(const Vec2 &other) const { return {x + other.x, y + other.y}; }
  Vec2 operator-(const Vec2 &other) const { return {x - other.x, y - other.y}; }
  Vec2 operator*(const double factor) const { return {factor * x, factor * y}; }
  double dot(const Vec2 &other) const { return x * other.x + y * other.y; }
  double cross(const Vec2 &other) const { return x * other.y - y * other.x; }
  double norm() const { return std::sqrt(dot(*this)); }
};

/// A symmetric matrix.
struct Form2
{
  double xx = 0.;
  double xy = 0.;
  double yy = 0.;

  Form2 operator+(const Form2 &other) const
  {
    return {xx + other.xx, xy + other.xy, yy + other.yy};
  }
  Form2 operator*(const double factor) const { return {factor * xx, factor * xy, factor * yy}; }

  double square_of(const Vec2 &e) const
  {
    return (xx * e.x + 2. * xy * e.y) * e.x + yy * e.y * e.y;
  }
  double determinant() const { return xx * yy - xy * xy; }

  Form2 exponential() const
  {
    const double mean = (xx + yy) / 2., half = (xx - yy) / 2.;
    const double radius = std::sqrt(half * half + xy * xy);
    const double small = std::exp(mean - radius);
    // The difference of the eigenvalues over that of their logarithms.
    const double slope = radius > 0. ? small * std::expm1(2. * radius) / (2. * radius) : small;
    return {small + slope * (radius + half), slope * xy, small + slope * (radius - half)};
  }
};
} // namespace hbmg::remeshing
