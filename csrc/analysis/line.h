// The empty line of a holder. Its width is that of a rectangular waveguide, or infinite for a coaxial line.
#ifndef EMSHIELD_LINE_H
#define EMSHIELD_LINE_H

#include <stddef.h>

typedef struct {
  double length;   // of the line whose delay is nearest to the phases
  double residual; // the RMS phase that it leaves, in radians
} LineFit;

// `phase` is a lead in radians, known but for whole turns. The frequencies do not fall. `scratch` holds 2·count.
LineFit fit_line(size_t count, const double *frequency, double width, const double *phase, double *scratch);

#endif
