#include "runtime/model.h"

// The Makefile finds every `const Model NAME_model` in the sources, and lists them there as EVERY_MODEL.
#include "every_model.h"

#define DECLARE(name) extern const Model name##_model;
#define ADDRESS(name) &name##_model,

EVERY_MODEL(DECLARE)
const Model *const MODELS[] = {EVERY_MODEL(ADDRESS) NULL};
