// A square of the cloth as seen from the lit side, with the current that a plane wave drives on it.
#ifndef EMSHIELD_CELL_PICTURE_H
#define EMSHIELD_CELL_PICTURE_H

#include "cell/setup.h"

// Each array holds pixels × pixels values, row by row from the origin.
typedef struct {
  size_t pixels;
  double side;
  double *current; // on the surface, over the incident H; −1 on a thread that does not conduct
  double *facing;  // the z of the surface's normal, and −1 where there is no yarn
} Picture;

typedef enum { E_ALONG_X, E_ALONG_Y, BOTH_WAYS } Lighting;

// For E at an angle from x. A wave that lies askew is drawn as unpolarized.
Lighting lighting_at(double angle);

void paint(Host *host, const Setup *setup, const Conditions *conditions, Lighting lighting, const Picture *picture);

#endif
