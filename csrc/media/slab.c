// What the foil and the two blends of it share.
#include "media/physics.h"

VECTORISED void slab_se(size_t count, const Line *line, double *loss) {
  EACH (i, count) loss[i] = power_db(loss[i]);
  if (line->is_long)
    EACH (i, count) loss[i] += DB_PER_NEPER * line->depth.re[i];
}
