// Currents that run one way across the coaxial holder, and how they overlap the line's modes.
#ifndef EMSHIELD_CHORDS_H
#define EMSHIELD_CHORDS_H

#include <stdbool.h>

// The shapes of current. The first MIRRORED are even about the diameter that they run along, and suffice while all
// threads are parallel or at right angles.
enum { MIRRORED = 17, SHAPES = 31 };

// A stack answers a mode by a smooth function of its cut-off wavenumber, so a few cut-offs stand for all the modes.
// The first is the TEM mode's 0.
enum { CUT_OFFS = 16 };

// Sums over the modes of (shape·mode)(mode·shape), with each mode shared between the cut-offs on either side of it.
// TEM counts as te.
typedef struct {
  double te[CUT_OFFS][SHAPES][SHAPES], tm[CUT_OFFS][SHAPES][SHAPES];
} Couplings;

typedef struct {
  double cut_off[CUT_OFFS]; // rad/m, ascending
  double tem[SHAPES];       // each shape's overlap with the TEM mode
  bool is_fine[SHAPES];     // those of the highest degree, which a rough solve leaves out
  Couplings parallel;       // their sum over all cut-offs is the shapes' Gram matrix
} Chords;

// Worked out at the first call, from any thread. NULL if memory ran out.
const Chords *chords_of_holder(void);

// Between two sets of threads, of which the second is turned by an angle from the first.
void chords_couple(double turn, Couplings *couplings);

#endif
