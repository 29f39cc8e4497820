// A stack in the coaxial holder, split into what is alike in every direction and the threads that are not.
// The first keeps the modes apart, and is a transmission line for each. The threads are currents on those lines.
#ifndef EMSHIELD_PLIES_H
#define EMSHIELD_PLIES_H

#include "coaxial/chords.h"
#include "laminate/laminate.h"

enum { MOST_THREADS = 32, MOST_PLANES = MOST_THREADS + 2 };

// What a ply conducts in one direction, beyond what it does in all. Impedances are over Z0.
typedef struct {
  size_t plane;
  double direction; // rad
  cplx impedance;
  cplx charge; // times kc², in series with a tm mode: a thin thread holds its charge closer than a sheet does
} Threads;

// A plane that has threads, or a face of the stack. Each row is te or tm, and runs over the cut-offs.
typedef struct {
  cplx impedance[2][CUT_OFFS]; // to a current in this plane
  cplx onward[2][CUT_OFFS];    // the field in the plane behind over that in this one, over e^−loss
  cplx reach[CUT_OFFS];        // the share of the threads' tm current that the ply's even part leaves to the line
  cplx bonded[CUT_OFFS];       // in series with that current, for the charge that all the ply's threads share
  double loss;                 // of the TEM mode on its way to the plane behind, in nepers
} Plane;

typedef struct {
  Threads threads[MOST_THREADS];
  Plane planes[MOST_PLANES]; // from the far face to the lit one
  size_t thread_count, plane_count;
} Plies;

// For one point of a job. False if there are more than MOST_THREADS.
bool plies_split(const Job *job, Span point, double k0, const double cut_off[CUT_OFFS], Plies *plies);

#endif
