// A slab's material over a band: follows the phase from point to point, and finds how many turns it hides.
#ifndef EMSHIELD_RETRIEVAL_H
#define EMSHIELD_RETRIEVAL_H

#include "analysis/specimen.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  double thickness, width; // in metres; a coaxial line's width is infinite
  double accuracy;         // of the S-parameters
  double guess;            // of ε′·μ′, which picks the branch; NaN for none
  bool magnetic;
} Specimen;

typedef struct {
  double frequency;                        // never falling, and above the cut-off
  double complex reflection, transmission; // at the faces; the first is NaN if unknown, and the second is never 0
  bool lost;                               // in noise; more points are marked as they are found

  Material material;
  double eps_error, mu_error; // infinite where the data say nothing
  bool ambiguous;             // another branch would do as well
  double fault;               // radians by which its stretch departs from what a material can do

  Observation seen;
  double complex passage; // −γ·d of a magnetic slab, but for whole turns
} RetrievedPoint;

// Takes the first four fields of each point, and fills the others.
void retrieve(const Specimen *specimen, size_t count, RetrievedPoint *points);

// Whether an error of ε or μ passes a tenth of the value.
bool is_undetermined(const RetrievedPoint *point);

typedef enum { LOST_IN_NOISE, AMBIGUOUS, GAIN, MU_UNDER_ONE, HIDDEN_EPS, HIDDEN_LOSS, DOUBT_COUNT } Doubt;

bool has_doubt(const RetrievedPoint *point, Doubt doubt);

// How unlike any material the retrieved points are, weighed as radians; infinite if all are lost.
double implausibility(size_t count, const RetrievedPoint *points);

#endif
