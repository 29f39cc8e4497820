#define _XOPEN_SOURCE 700 // NOLINT: the standard way to ask for sigaction and SA_RESTART

#include "host/termination.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_int holds, pending; // the signal may come on any thread

static void note(int signal_number) { pending = signal_number; }

static void replace_handlers(void (*former)(int), void (*handler)(int)) {
  const int signals[] = {SIGTERM, SIGHUP};
  struct sigaction current, wanted = {.sa_handler = handler, .sa_flags = SA_RESTART};
  sigemptyset(&wanted.sa_mask);
  for (size_t k = 0; k < sizeof signals / sizeof *signals; k++)
    if (sigaction(signals[k], NULL, &current) == 0 && current.sa_handler == former)
      sigaction(signals[k], &wanted, NULL);
}

void termination_hold(void) {
  if (holds++ == 0) replace_handlers(SIG_DFL, note);
}

void termination_release(void) {
  if (--holds > 0) return;
  replace_handlers(note, SIG_DFL);
  const int signal_number = atomic_exchange(&pending, 0);
  if (signal_number != 0) (void)raise(signal_number);
}

bool termination_is_pending(void) { return pending != 0; }
