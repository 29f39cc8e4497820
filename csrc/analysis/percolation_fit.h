// σ = σ0·(φ − φc)^t through measured conductivities, by least squares in ln σ.
#ifndef EMSHIELD_PERCOLATION_FIT_H
#define EMSHIELD_PERCOLATION_FIT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  size_t count;
  const double *loading; // never falling
  const double *conductivity;
} FilledSamples;

typedef struct {
  double threshold, exponent, scale;
} PowerLaw;

typedef struct {
  size_t first;          // the first sample above the threshold; those before it take no part
  PowerLaw law, errors;  // standard errors, which are infinite where the samples do not give them
  double squares, rms;   // the sum of the squared residuals of ln σ, and the RMS residual of log10 σ
  bool threshold_is_cut; // it ends at the loading of a sample, or at 0
} PercolationFit;

// Whether the samples from `first` on all conduct, at three or more loadings above that of the one before.
bool can_start_at(const FilledSamples *samples, size_t first);

// How many samples, from the lowest loading on, are insulators: those that hardly conduct, up to the steepest rise.
size_t count_insulators(const FilledSamples *samples);

// The best law with its threshold just below the sample `first`, at which it must be able to start.
PercolationFit fit_power_law(const FilledSamples *samples, size_t first);

// Finds which samples lie below the threshold too. The law must be able to start at some sample.
PercolationFit fit_percolation(const FilledSamples *samples);

#endif
