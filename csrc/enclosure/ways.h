// The ways into an enclosure at one point, and what they add up to below and above its first resonance.
#ifndef EMSHIELD_WAYS_H
#define EMSHIELD_WAYS_H

#include "enclosure/slot.h"

// The first part is the wall, a SHEET whose area is not read. The other sheets are panels.
enum { SHEET, LEAK, LOAD };
extern const PartKind ENCLOSURE_PARTS[];

// One way in, or a sum of them.
typedef struct {
  double area;     // that it takes of the surface
  Passage passage; // above resonance
  cplx impedance;  // below resonance, in Ω·m²: its term of Z_wall + Z_leaks, times the surface
} Way;

typedef struct {
  const Block *block;
  size_t point;
  double k, volume, surface, face;
} Cavity;

// Z = jωμ0·V/S
INLINE cplx cavity_impedance(const Cavity *cavity) { return cx(0, Z0 * cavity->k * cavity->volume / cavity->surface); }

// A square metre of the wall.
Way wall_per_area(const Cavity *cavity);

// By how many dB the flux that a magnetic wall leads round the inside would raise the shielding of a sphere.
double wall_led_round(const Cavity *cavity);

// Any part but the first. Contents have only an absorbed cross-section.
Way way_of_part(const Cavity *cavity, size_t part, const Way *wall);

#endif
