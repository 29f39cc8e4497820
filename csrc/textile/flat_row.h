// Laplace's equation around an endless row of elliptical yarns, for one point at a time.
#ifndef EMSHIELD_FLAT_ROW_H
#define EMSHIELD_FLAT_ROW_H

#include "textile/ellipse.h"

#define LEAST_FLATNESS 1e-4
#define MOST_FLATNESS 50.0
#define LEAST_SURE_LEAK 1e-8 // below it, a solve is only an estimate

// What depends on the shape alone. Impedances are over jωμ0·pitch, as in static_row.h.
typedef struct {
  double fill, flatness; // width over pitch, and height over width
  bool is_rough;         // good to some tenths of a dB, for an end of a range
  Ellipse shape;
  double perfect_even, perfect_odd;                  // Ze/2 and Zo of perfect yarns
  double leak;                                       // their Zt over |Zo|
  double air_slopes[2][MAX_HARMONICS];               // by parity, as is the next
  double stiffness[2][MAX_HARMONICS][MAX_HARMONICS]; // from the field on the outline to the current on it
} FlatRow;

typedef struct {
  cplx internal;  // the internal impedance per length, times σ·π·(width/2)²
  cplx even, odd; // Ze/2 less the internal impedance, and Zo
} FlatResponse;

// `fill` is under 1, and `flatness` is not 1.
void flat_row_shape(FlatRow *row, double fill, double flatness, bool is_rough);

// To the field along the yarns. |γ·width/2|² is x, and `coating` is over half the width.
FlatResponse flat_row_respond(const FlatRow *row, double x, cplx mu_r, double coating);

// Whether that response is found by one method from one x to another, and so has no step between them.
bool flat_row_is_smooth(double least_x, double most_x, double coating);

// The same response for up to a block of x, from fewer solves. False, and nothing is set, if it would save none.
bool flat_row_curve(const FlatRow *row, size_t count, const double *x, cplx mu_r, double coating,
                    FlatResponse *responses);

// The row's polarizability across its yarns, in the form of Zo. `contrast` is (ε − 1)/(ε + 1).
cplx flat_row_polarizability(const FlatRow *row, cplx contrast);

#endif
