// Lattice sums of a row of line sources, for any order and down to the static limit.
#ifndef EMSHIELD_LATTICE_H
#define EMSHIELD_LATTICE_H

#include <complex.h>

// S(l) = Σ K(l, j·p·x)·(e^(−j·p·ψ) + (−1)^l·e^(j·p·ψ)) over p ≥ 1, for l from 0 to `order`.
// x is k0·pitch; `ahead` is x + ψ and `behind` is x − ψ, each reduced to (−π, π] and not 0.
// S(l) = sums[l]·2^exponents[l], as high orders overflow a double at low frequency.
void lattice_sums(int order, double x, double ahead, double behind, double complex *sums, int *exponents);

#endif
