#pragma once

#include <hbmg/discretization/space.h>
#include <hbmg/model/data_bounds.h>
#include <hbmg/model/problem.h>

#include <deque>

namespace hbmg
{
/// Chooses the time steps: to meet the tolerance or as given, onto the output times, and never over
/// a jump or a pulse in the data. It keeps a length while that is good enough, since a new one
/// costs a set-up. Calls are collective.
class StepControl
{
public:
  /// Refers to the problem. `weights` are the nodes' shares in the norm of the error.
  StepControl(const Problem &problem, NodalVector weights, const NodalVector &start);

  bool is_done() const { return frame > n_frames; }
  double time() const { return now; }

  /// The end of the step to try, and its length. Equal steps have lengths that are equal to the
  /// bit.
  std::pair<double, double> propose();

  /// Whether that step would cross a pole of the data, near which u moves too fast to be followed.
  bool is_at_pole() const;

  /// Takes the result of that step with du/dt, and moves on unless its error is too large.
  bool accept(const NodalVector &u, const NodalVector &rate);

  /// For a step that could not be solved. Returns false if there is no shorter one, or if such
  /// steps have brought the run to a standstill.
  bool shorten();

  /// The number of the frame that the last accepted step has reached, if any.
  std::optional<unsigned int> reached_frame() const { return reached; }

  /// The range of all values so far.
  double variation() const { return seen.upper - seen.lower; }

  const unsigned int n_frames;

private:
  struct Past
  {
    double time;
    NodalVector u;
  };

  bool is_adaptive() const { return span.step == 0.; }
  double frame_time(unsigned int number) const;
  bool is_smooth_between(double first, double last) const;
  double smooth_reach(double end) const;
  double error_of(const NodalVector &u, double scale) const;
  double rough_change(const NodalVector &u, DataBounds range) const;
  double largest_change(const NodalVector &u) const;
  bool has_overshot(const NodalVector &u, const NodalVector &rate, double least) const;

  const Problem &problem;
  const TimeParameters &span;
  const double length;
  /// The shortest step that makes sense.
  const double resolution;
  const NodalVector weights;
  /// With a given Step.
  const unsigned int n_steps;

  double now;
  /// The start, or the last jump.
  double smooth_since;
  double wanted;
  /// Of the step that is tried.
  double end = 0.;
  double step = 0.;
  bool crosses_jump = false;
  /// The next one.
  unsigned int frame = 1;
  std::optional<unsigned int> reached;
  DataBounds seen;
  /// The largest rate of change in the last step, if that was tiny; else zero.
  double last_speed = 0.;
  /// Steps that could not be solved since a time.
  unsigned int n_failures = 0;
  double failing_since = -HUGE_VAL;
  /// Up to three accepted states since the last jump, the latest first.
  std::deque<Past> past;
};
} // namespace hbmg
