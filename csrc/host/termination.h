// Puts off SIGTERM and SIGHUP, so that a draft can be removed before the process ends.
#ifndef EMSHIELD_TERMINATION_H
#define EMSHIELD_TERMINATION_H

#include <stdbool.h>

// Holds may nest. A signal that the host handles or ignores is left to the host.
void termination_hold(void);

// The last release raises the signal that came, if one did.
void termination_release(void);

bool termination_is_pending(void);

#endif
