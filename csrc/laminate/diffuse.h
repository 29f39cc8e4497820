// A stack's powers in a diffuse field.
#ifndef EMSHIELD_DIFFUSE_H
#define EMSHIELD_DIFFUSE_H

#include "laminate/laminate.h"

typedef struct {
  double log_transmittance, reflectance, absorptance;
  double doubt; // in dB, where the average did not converge, and else 0
  bool solved;  // false if memory ran out
} Diffuse;

// For a block of one point, whose first input is the frequency. It also fills the job's per-part output, if any.
Diffuse diffuse_average(const Block *b, bool reversed);

// clang-format off
#define UNCONVERGED_LIMIT {"the average over angles did not converge, and may be off by {} dB"}
// clang-format on

#endif
