// The field in a conductive coating on a core that carries no current, for a block of points.
#ifndef EMSHIELD_COATING_H
#define EMSHIELD_COATING_H

#include "numeric/blocks.h"

// Carries the slope ρ·u′/u of each harmonic from 0 to `order` across a coating, from the core to the surface.
// |γ·radius|² is x, and `share`, the coating over the radius, lies between 0 and 1. The time grows with share·√x.
void coating_slopes(size_t count, const double *x, Column mu_r, const double *share, int order, cblock *slopes);

#endif
