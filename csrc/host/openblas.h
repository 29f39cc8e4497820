// Keeps OpenBLAS's threads and memory out of the way of ours. Without OpenBLAS these do nothing.
#ifndef EMSHIELD_OPENBLAS_H
#define EMSHIELD_OPENBLAS_H

#include <stdbool.h>

// Waits for this thread's turn to call OpenBLAS, which lasts until `openblas_leave`. False if it cannot be called.
bool openblas_enter(void);
void openblas_leave(void);

// Gets OpenBLAS's memory for so many threads, as far as there is room. To be called before they start.
void openblas_reserve(int threads);

// Sets the number of threads that OpenBLAS may start for a call, and returns the former number.
int blas_swap_threads(int count);

// To be called once, after the module has loaded.
void blas_finish_loading(void);

#endif
