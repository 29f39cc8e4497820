#include "host/blas.h"

#ifdef EMSHIELD_OPENBLAS

#include <stdbool.h>

// OpenBLAS's own variables: its thread count, which is 0 until it has loaded, and whether its threads exist.
// They are weak, since a build without threads has neither. openblas_set_num_threads would start the threads.
extern int blas_cpu_number __attribute__((weak));
extern int blas_server_avail __attribute__((weak));

static bool threads_are_put_off;

// As it loads, OpenBLAS starts a thread for each core. They spin for a tenth of a second, and if the system refuses
// one, the process ends. We are linked with `-z initfirst`, so this runs before that, and says that they exist.
__attribute__((constructor)) static void put_off_threads(void) {
  if (!&blas_cpu_number || !&blas_server_avail || blas_cpu_number != 0) return;
  blas_server_avail = 1;
  threads_are_put_off = true;
}

// This leaves OpenBLAS as it is after a fork: it starts its threads when a call of the host's needs them.
void blas_finish_loading(void) {
  if (threads_are_put_off) blas_server_avail = 0;
}

int blas_swap_threads(int count) {
  if (!&blas_cpu_number) return 1;
  const int former = blas_cpu_number;
  blas_cpu_number = count;
  return former;
}

#else

void blas_finish_loading(void) {}
int blas_swap_threads(int count) { return count; }

#endif
