-- The kernels of run.lua once more, with both emshield and NumPy held to AVX2.
local cpuinfo <close> = io.open("/proc/cpuinfo")
if not (cpuinfo and cpuinfo:read("a"):find(" avx512f ", 1, true)) then
  print("This processor has no AVX-512 to turn off.")
  return
end

local MAKE = "make -s -j2 BUILD=build/avx2 CLONES=no CFLAGS=-march=x86-64-v3"
local AVX512 = "AVX512F AVX512CD AVX512_SKX AVX512_CLX AVX512_CNL AVX512_ICL"

local built = ('unset MAKEFLAGS; %s >/dev/null && eval "$(%s env)"'):format(MAKE, MAKE)
assert(os.execute(("%s && NPY_DISABLE_CPU_FEATURES='%s' %s spec/bench/run.lua stack foil woven"):format(built, AVX512,
  arg[-1])))
