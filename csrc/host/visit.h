// The settings of the process that we depend on. They are ours during a visit, and the host's again after it.
#ifndef EMSHIELD_VISIT_H
#define EMSHIELD_VISIT_H

#include <stdbool.h>

// Comes before the first visit, and may be called again.
void prepare_visits(void);

// Until `visit_end`, this thread has the C locale, GSL reports errors by status alone, and BLAS uses one thread.
// Visits do not nest.
void visit_begin(void);
void visit_end(void);

// Whether this thread is on a visit.
bool is_visiting(void);

#endif
