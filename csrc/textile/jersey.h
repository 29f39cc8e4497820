// What a knit's resistances and its impedances share.
#ifndef EMSHIELD_JERSEY_H
#define EMSHIELD_JERSEY_H

#include "numeric/cplx.h"

// A loop is two legs and two heads. A leg spans one course, and passes from one face to the other.
INLINE double jersey_leg(double course_pitch, double diameter) {
  return sqrt(course_pitch * course_pitch + diameter * diameter);
}

#endif
