// A slot in a thin, perfectly conducting wall, which may be bridged along its length.
#ifndef EMSHIELD_SLOT_H
#define EMSHIELD_SLOT_H

#include "media/physics.h"

// Cross-sections, in m²: powers over the power density that strikes the wall.
typedef struct {
  double passed, absorbed; // in a diffuse field
  double entering;         // under a plane wave that falls square on the wall, with E across the slot
} Passage;

// In m³, such that a round hole has diameter³/6 along and across, and half that for the electric field.
typedef struct {
  double along, across, electric;
} Polarizability;

// For width ≤ length.
Polarizability rectangle_polarizability(double length, double width);

typedef struct {
  double length, width;
  cplx bridge; // Z0 times the admittance that joins its two edges, for each metre of its length
} Slot;

typedef struct {
  Passage bridged, open; // with and without the bridge
} SlotPassage;

// Counts only the field that points across the slot, which is all of it while the slot is narrow.
SlotPassage slot_passage(double k, Slot slot);

#endif
