# make            build into build/, which has the layout of an installation
# make demo       write the report of the four papers to out/papers
# make test       run the tests
# make bench      compare the speed with NumPy, SciPy, Numba and scikit-rf
# make install    into PREFIX; make uninstall removes it again
# make rock       pack a source rock for LuaRocks, in build/
# make env        print the shell settings that put this checkout on the paths
# make lint, make typecheck, make editor-test, make format, make sanitize, make reference, make docs: see docs/architecture.md

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LUADIR ?= $(PREFIX)/share/lua/5.4
LIBDIR ?= $(PREFIX)/lib/lua/5.4
BUILD ?= build
LUA ?= lua5.4
PYTHON ?= python3
LUALS ?= $(CURDIR)/build/tools/bin/lua-language-server
CFLAGS ?= -g
LUA_CFLAGS ?= $(shell pkg-config --cflags lua5.4 2>/dev/null || pkg-config --cflags lua-5.4 2>/dev/null || pkg-config --cflags lua 2>/dev/null)
GSL_CFLAGS ?= $(shell pkg-config --cflags gsl 2>/dev/null)
GSL_LIBS ?= $(shell pkg-config --libs gsl 2>/dev/null || echo -lgsl -lgslcblas)
# Named after GSL, which then keeps its own CBLAS, and kept though our references to it are weak.
# csrc/host/openblas.c says why initfirst.
OPENBLAS_LIBS ?= -Wl,--push-state,--no-as-needed -lopenblas -Wl,--pop-state,-z,initfirst

# Each feature is used if the compiler has it. Turn one off with, for instance, `make OPENMP=no`.
builds = $(shell d=$$(mktemp -d) && echo '$(1)' | $(CC) -x c - -o "$$d/a" $(2) >/dev/null 2>&1 && echo yes || echo no; rm -rf "$$d")
EMPTY_PROGRAM := int main(void) { return 0; }
CLONED_PROGRAM := __attribute__((target_clones("arch=x86-64-v4", "default"))) int f(void) { return __builtin_cpu_supports("x86-64-v4"); } $(EMPTY_PROGRAM)
OPENMP := $(call builds,$(EMPTY_PROGRAM),-fopenmp)
LIBMVEC := $(call builds,void _ZGVeN8v_exp(void); int main(void) { _ZGVeN8v_exp(); },-lmvec)
CLONES := $(call builds,$(CLONED_PROGRAM))
OPENBLAS := $(call builds,$(EMPTY_PROGRAM),$(LDFLAGS) $(OPENBLAS_LIBS))
IS_CLANG := $(call builds,int main(void) { return __clang__; })
if_yes = $(if $(filter yes,$(1)),$(2))

# Two of clang's are off: our enums are whole-number constants, and a loop that it cannot vectorise is still right.
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-missing-field-initializers \
  $(call if_yes,$(IS_CLANG),-Wno-enum-float-conversion -Wno-pass-failed)
LANGUAGE = -std=c11 -Icsrc -I$(BUILD) $(LUA_CFLAGS) $(GSL_CFLAGS) -fopenmp-simd
# No -ffast-math: it would break the checks for NaN and infinity.
OPTIMISE ?= -O3 -fno-math-errno -fno-trapping-math -ffp-contract=fast -fno-lto
FEATURES = $(call if_yes,$(OPENMP),-fopenmp) $(call if_yes,$(LIBMVEC),-DEMSHIELD_LIBMVEC $(call if_yes,$(IS_CLANG),-fveclib=libmvec)) $(call if_yes,$(CLONES),-DEMSHIELD_CLONES) \
  $(call if_yes,$(OPENBLAS),-DEMSHIELD_OPENBLAS) -pthread
LIBS = $(GSL_LIBS) $(call if_yes,$(OPENBLAS),$(OPENBLAS_LIBS)) $(call if_yes,$(LIBMVEC),-lmvec) -lm
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) $(OPTIMISE) $(FEATURES) -fPIC -fvisibility=hidden
# nodelete: OpenMP's threads outlive lua_close, and would crash if their code were unloaded.
ifeq ($(shell uname),Darwin)
SHARED = -bundle -undefined dynamic_lookup
LIBS += -liconv
else
SHARED = -shared -Wl,-z,nodelete,--version-script=csrc/binding/exports.map
endif

SOURCES = $(sort $(wildcard csrc/*/*.c))
C_FILES = $(wildcard csrc/*/*.[ch] spec/support/*.c)
OBJECTS = $(SOURCES:csrc/%.c=$(BUILD)/obj/%.o)
MODULE = $(BUILD)/lib/lua/5.4/emshield/core.so
ROCKSPEC = $(wildcard rockspec/*.rockspec)
LUA_FILES = $(shell cd lua && find emshield -name '*.lua')
# These start first, so that no core is left waiting for them.
LONG_SPECS = spec/install_spec.lua spec/docs_spec.lua spec/examples_spec.lua
SPECS ?= $(LONG_SPECS) $(filter-out $(LONG_SPECS) spec/editor/%,$(sort $(wildcard spec/*_spec.lua spec/*/*_spec.lua)))
BENCHES ?= $(sort $(wildcard spec/bench/*.lua))
PATHS = LUA_PATH_5_4='$(CURDIR)/lua/?.lua;$(CURDIR)/lua/?/init.lua;;' LUA_CPATH_5_4='$(abspath $(BUILD))/lib/lua/5.4/?.so;;' \
  PATH='$(abspath $(BUILD))/bin':"$$PATH"
JOBS = $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

.PHONY: all demo test bench install uninstall rock env lint typecheck editor-test format sanitize reference docs clean FORCE

all: $(MODULE) $(BUILD)/bin/emshield

# Rewritten only when the flags change, which then rebuilds everything.
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(COMPILE) $(LIBS)' | cmp -s - $@ || echo '$(COMPILE) $(LIBS)' > $@

$(BUILD)/every_model.h: FORCE
	@mkdir -p $(@D)
	@list="#define EVERY_MODEL(X) $$(sed -n 's/^const Model \([a-z0-9_]*\)_model = .*/X(\1)/p' $(SOURCES) | xargs)"; \
	  echo "$$list" | cmp -s - $@ || echo "$$list" > $@

$(BUILD)/obj/runtime/list.o: $(BUILD)/every_model.h

$(BUILD)/obj/%.o: csrc/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

$(MODULE): $(OBJECTS)
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $(SHARED) $(CFLAGS) $(LDFLAGS) $(FEATURES) $^ -o $@ $(LIBS)

$(BUILD)/bin/emshield: lua/bin/emshield
	@mkdir -p $(@D) $(BUILD)/share/lua/5.4
	@ln -sfn '$(CURDIR)/lua/emshield' $(BUILD)/share/lua/5.4/emshield
	@install -m 755 $< $@

demo:
	@sh .ci/packages run
	@$(MAKE) --no-print-directory $(JOBS) all
	$(BUILD)/bin/emshield run examples/papers.lua --out out/papers

test:
	@sh .ci/packages run test
	@$(MAKE) --no-print-directory $(JOBS) all
	@echo $(SPECS) | $(PATHS) sh spec/support/run.sh env $(TEST_ENV) $(LUA) "$$(command -v busted)" $(BUSTED_FLAGS)

bench: all
	@status=0; for file in $(BENCHES); do printf '\n== %s\n' $$file; $(PATHS) $(LUA) $$file || status=1; done; exit $$status

install: all
	install -d '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(LIBDIR)/emshield'
	install -m 755 lua/bin/emshield '$(DESTDIR)$(BINDIR)/emshield'
	install -m 755 $(MODULE) '$(DESTDIR)$(LIBDIR)/emshield/core.so'
	@for file in $(LUA_FILES); do \
	  install -d '$(DESTDIR)$(LUADIR)'/"$$(dirname $$file)" && install -m 644 lua/$$file '$(DESTDIR)$(LUADIR)'/$$file || exit 1; \
	done

uninstall:
	rm -rf '$(DESTDIR)$(BINDIR)/emshield' '$(DESTDIR)$(LIBDIR)/emshield' '$(DESTDIR)$(LUADIR)/emshield'

# LuaRocks clones in a folder of its own, where "." would not be this checkout.
rock:
	@mkdir -p $(BUILD)
	sed 's|^local repository = "\."|local repository = "$(CURDIR)"|' $(ROCKSPEC) > $(BUILD)/$(notdir $(ROCKSPEC))
	cd $(BUILD) && luarocks --lua-version 5.4 pack $(notdir $(ROCKSPEC))

env:
	@printf '%s\n' "export $(subst ",\",$(subst $$,\$$,$(PATHS)))"

# With the features on, clang also refuses a VECTORISED function that is used before it is defined.
lint: IS_CLANG = yes
lint: $(BUILD)/every_model.h
	luacheck --quiet --no-color .
	clang-format --dry-run --Werror $(C_FILES)
	@! grep -n 'omp parallel' $(filter-out %/blocks.c,$(C_FILES)) || { echo 'Start threads by run_blocks alone.'; exit 1; }
	printf '%s\n' $(SOURCES) | xargs -P 2 -I {} clang-tidy --quiet {} -- $(LANGUAGE) $(WARNINGS) $(FEATURES)

# These two need lua-language-server, and fetch it unless LUALS names a copy.
typecheck:
	@LUALS='$(LUALS)' sh .ci/packages editor
	@LUALS='$(LUALS)' sh .ci/typecheck $(FILES)

editor-test:
	@LUALS='$(LUALS)' sh .ci/packages editor
	@$(MAKE) --no-print-directory test SPECS='$(wildcard spec/editor/*_spec.lua)' TEST_ENV="LUALS='$(LUALS)'"

format:
	clang-format -i $(C_FILES)

# The interpreter is not built with the sanitizers, so their runtime is loaded into it first.
sanitize:
	@$(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize CLONES=no OPTIMISE=-O1 \
	  CFLAGS='-g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all' \
	  TEST_ENV="LD_PRELOAD=$$($(CC) -print-file-name=libasan.so)" BUSTED_FLAGS='--exclude-tags=process $(BUSTED_FLAGS)'

reference:
	$(PYTHON) spec/support/reference.py > spec/support/reference.lua

docs: all
	@$(PATHS) $(LUA) -e 'require("spec.support.manual").rewrite()' -e 'require("spec.support.editor_types").rewrite()'

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
