// How many threads we use. The host's own OpenMP setting gives the default, and is never changed.
#ifndef EMSHIELD_THREADS_H
#define EMSHIELD_THREADS_H

enum { MAX_THREADS = 1024 };

// Sets the number of threads if `count` is positive, and returns the number in use.
int use_threads(int count);

// The size of a team that can be started here and now. If the system refuses threads, we go on with those that we have.
int threads_ready(void);

#endif
