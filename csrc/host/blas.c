#define _GNU_SOURCE // NOLINT: the standard way to ask for dl_iterate_phdr

#include "host/blas.h"

#ifdef EMSHIELD_OPENBLAS

#include <link.h>
#include <stdbool.h>
#include <string.h>

// Weak, since an OpenBLAS that was built without threads has neither. The count is set directly because
// openblas_set_num_threads would start the threads again.
extern int blas_cpu_number __attribute__((weak));
extern int blas_thread_shutdown_(void) __attribute__((weak));

int blas_swap_threads(int count) {
  if (!&blas_cpu_number) return 1;
  const int former = blas_cpu_number;
  blas_cpu_number = count;
  return former;
}

enum { FOUND_MODULE = 1, FOUND_OPENBLAS };

static int identify(struct dl_phdr_info *library, size_t size, void *context) {
  (void)size, (void)context;
  if (strstr(library->dlpi_name, "emshield/core")) return FOUND_MODULE;
  return strstr(library->dlpi_name, "libopenblas") ? FOUND_OPENBLAS : 0;
}

void blas_end_idle_threads(void) {
  // Libraries are visited in the order of loading. If the host had OpenBLAS before us, its threads may be at work.
  const bool came_with_us = dl_iterate_phdr(identify, NULL) == FOUND_MODULE;
  if (came_with_us && blas_thread_shutdown_) blas_thread_shutdown_();
}

#else

int blas_swap_threads(int count) { return count; }
void blas_end_idle_threads(void) {}

#endif
