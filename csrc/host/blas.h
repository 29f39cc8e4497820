// Keeps OpenBLAS's threads out of the way of ours. Without OpenBLAS these do nothing.
#ifndef EMSHIELD_BLAS_H
#define EMSHIELD_BLAS_H

// Sets the number of threads that a BLAS call may use, and returns the former number.
int blas_swap_threads(int count);

// To be called once, after the module has loaded.
void blas_finish_loading(void);

#endif
