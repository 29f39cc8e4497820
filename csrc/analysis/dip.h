// Where a curve lies under a level: an absorber's band.
#ifndef EMSHIELD_DIP_H
#define EMSHIELD_DIP_H

#include <stddef.h>

typedef struct {
  size_t lowest;   // the index of the minimum
  double width;    // of all the stretches under the level
  double from, to; // of the stretch that holds the minimum; both are its x if it is not under the level
} Dip;

// x rises. The edges are interpolated linearly, and y may be −∞.
Dip find_dip(size_t count, const double *x, const double *y, double level);

#endif
