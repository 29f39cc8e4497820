// One repeat of a cloth: round yarns along periodic paths, and the places where they touch.
#ifndef EMSHIELD_CELL_GEOMETRY_H
#define EMSHIELD_CELL_GEOMETRY_H

#include "cell/path.h"

enum { MAX_YARNS = 8, MAX_PATHS = 256, MAX_CONTACTS = 256, MAX_PATH_POINTS = 2000, MAX_REPEAT_THREADS = 256 };

typedef struct {
  size_t path[2];
  double s[2];
  Vec link; // from the first centre line to the second
} Contact;

// A straight stretch of a centre line, for measuring distances.
typedef struct {
  size_t path;
  double s[2];
  Vec middle, half;
} Segment;

typedef struct {
  Lattice lattice;
  double repeat[2]; // along x and y: a rectangle that holds a whole number of cells
  size_t path_count, plain_count, contact_count, segment_count, yarn_count;
  double radii[MAX_YARNS];
  Path *paths;
  Path *plain; // threads that do not conduct, for the picture
  Contact *contacts;
  Segment *segments;
  double bottom, top; // of the conductive yarns; z = 0 is the plane to which the two-port is referred
} Geometry;

// The warp or the weft.
typedef struct {
  double pitch, radius;     // of the threads, conductive or not
  size_t conductive, plain; // how many of each follow in turn
} Threads;

typedef struct {
  size_t ends, picks; // warp and weft threads in the draft
  const char *draft;  // pick by pick: '1' where the warp lies on the lit side
  Threads warp, weft;
  double warp_share; // of the crimp's height
} Weave;

// Peirce's path from one side of the cloth to the other: an arc, a straight stretch and an arc.
typedef struct {
  double angle, straight, length;
} Crossover;

// `spacing` is that of the crossing threads, and `reach` the sum of the two radii. The length is NaN if it is jammed.
Crossover crossover(double spacing, double reach, double share);

// Its yarns are 0, the warp, and 1, the weft.
Geometry weave_geometry(Host *host, const Weave *weave);

typedef struct {
  double wale_pitch, course_pitch, loop_length, radius;
} Jersey;

Geometry jersey_geometry(Host *host, Jersey jersey);

typedef struct {
  size_t count, yarn;
  Vec *points;
  double radius;
} Drawing;

Geometry drawn_geometry(Host *host, const double period[2], size_t count, const Drawing *drawings);

// Finds the segments and the extent of a geometry that has its lattice and paths, and checks its size and bends.
void geometry_measure(Host *host, Geometry *geometry);

// Finds where yarns touch, and refuses those that pass through each other.
void find_contacts(Host *host, Geometry *geometry);

// From the centre line at s to the nearest other one, over the sum of their radii, and in metres.
typedef struct {
  double relative, distance;
} Clearance;

Clearance clearance_at(const Geometry *geometry, size_t path, double s);

#endif
