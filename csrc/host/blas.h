// Keeps OpenBLAS's threads out of the way of ours. Without OpenBLAS these do nothing.
#ifndef EMSHIELD_BLAS_H
#define EMSHIELD_BLAS_H

// Sets the number of threads that a BLAS call may use, and returns the former number.
int blas_swap_threads(int count);

// Ends the threads that OpenBLAS starts as it loads, which would spin for a tenth of a second. It starts them again
// when a call needs them.
void blas_end_idle_threads(void);

#endif
