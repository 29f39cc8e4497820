// A yarn's centre line over one period: cubic pieces, with a parameter s that is close to the length along it.
#ifndef EMSHIELD_CELL_PATH_H
#define EMSHIELD_CELL_PATH_H

#include "cell/host.h"
#include "cell/space.h"

#define PIECE_TURN 0.1 // radians: the most that one piece should turn

typedef struct {
  double s;
  Vec point, slope;
  bool corner;       // the curvature or the twist jumps here
  Vec along, across; // of the untwisted frame, from path_close
  double twist;      // the angle by which the frame is turned from that one
} Joint;

typedef struct {
  size_t pieces;
  Joint *joints; // one more than the pieces
  double radius;
  size_t yarn;   // which of the cell's materials it is made of
  double length; // from path_close: the range of s
  Vec period;    // from its start to its end
} Path;

// A section of the yarn. The angle φ around it runs from `first` to `second`.
typedef struct {
  Vec centre, along, first, second;
} Ring;

// How a ring changes with s.
typedef struct {
  double speed;
  double bend[2]; // d(along)/ds, towards `first` and `second`
  double twist;   // d(first)/ds, towards `second`
} Motion;

// Completes a path whose joints have their s, point and slope. Its frame twists evenly, so as to be periodic.
void path_close(Path *path);

// For a path that is its own mirror image about its start and about its middle joint. Twists each half so that the
// frame is upright at both, and a half turn that exchanges the two then carries the frame onto itself.
void path_level(Path *path);

// The periodic spline through points, of which the last lies one period from the first. No two in a row are equal.
Path path_through(Host *host, size_t count, const Vec *points);

Ring path_ring(const Path *path, double s);
Motion path_motion(const Path *path, double s);

// The frame's turn per length, against one that does not twist.
double path_twist(const Path *path, double s);

INLINE double curvature(Motion motion) { return hypot(motion.bend[0], motion.bend[1]) / motion.speed; }
INLINE Vec outward(const Ring *ring, double angle) {
  return vec_mix(cos(angle), ring->first, sin(angle), ring->second);
}

#endif
