// The functions of a uniform line whose propagation constant times its length is x.
#ifndef EMSHIELD_LINE_H
#define EMSHIELD_LINE_H

#include "numeric/vector.h"

// With a series impedance Z and a shunt admittance Y in all, x² = Z·Y and the chain matrix is
// e^depth·[even, Z·odd; Y·odd, even].
typedef struct {
  cblock x_squared;
  cblock even, odd; // cosh x and sinh(x)/x, over e^depth
  bool is_long;     // whether depth is x, so that the two stay finite; if not, it is 0 and is not set
  cblock depth;
} Line;

// Completes a line whose x_squared is set.
void block_line(size_t count, Line *line);

#endif
