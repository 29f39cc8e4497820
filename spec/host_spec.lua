local help = require "spec.support.help"

describe("in a host #process", function()
  local folder
  setup(function()
    folder = help.folder()
    help.succeeds(("cc -shared -fPIC spec/support/host.c -o %s/host.so $(pkg-config --cflags --libs gsl) "
      .. "$(pkg-config --cflags lua5.4 || pkg-config --cflags lua) -ldl"):format(folder))
  end)

  -- Runs a script after `settings` for the shell. `curve` takes enough points to use threads.
  local function run(script, settings)
    return help.shell(("%s timeout 60 lua5.4 %s; exit $?"):format(settings or "", help.file("script.lua", ([[
      local host = package.loadlib("%s/host.so", "luaopen_host")()
      local module = package.searchpath("emshield.core", package.cpath)
      local function ask(name) return host.ask(module, name) end
      local function curve()
        local em = require "emshield"
        return em.models.foil { frequency = em.linspace(1, 1e9, 1e5), conductivity = 1, thickness = 1 }.se:sum()
      end
    ]]):format(folder) .. script)))
  end

  it("a child that is forked after a threaded call computes the same", function()
    assert.same({ 0, "true\n" }, { run [[
      require("emshield").threads(3)
      local before = curve()
      print(host.in_child(function() assert(curve() == before) end) and curve() == before)]] })
  end)

  it("GSL's error handler stays the host's, and is not called for us", function()
    assert.same({ 0, "true\ttrue\ttrue\n" }, { run [[
      local function strain_quadrature(em) -- some of these integrals end at GSL's limit of subdivisions
        em.layer { thickness = 1e-6, conductivity = 5.8e7 }
          :se { frequency = em.logspace(1, 1e9, 20), source = "loop", radius = 0.1, distance = 0.1 }
      end
      host.set_handler(true)
      local em = require "emshield"
      local after_loading = host.has_handler()
      strain_quadrature(em)
      local after_calls = host.has_handler()
      pcall(em.layer, { thickness = -1 })
      print(after_loading, after_calls, host.has_handler())
      host.set_handler(false) -- GSL's default, which aborts
      strain_quadrature(em)]] })
  end)

  it("OpenMP's and OpenBLAS's thread counts stay the host's, and loading leaves no threads", function()
    assert.same({ 0, "" }, { run([[
      local em = require "emshield"
      local status <close> = io.open("/proc/self/status")
      assert(not status or status:read("a"):match("Threads:%s*(%d+)") == "1", "idle threads")
      local openmp, blas = ask("omp_get_max_threads"), ask("openblas_get_num_threads")
      em.threads(5)
      curve()
      em.define_model { name = "probe", inputs = { frequency = "Hz" }, formula = function(x)
        assert((ask("openblas_get_num_threads") or 1) == 1, "BLAS has threads within a call")
        return x.frequency
      end } { frequency = 1 }
      assert(ask("omp_get_max_threads") == openmp and ask("openblas_get_num_threads") == blas, "a count changed")
      assert(host.multiply(blas and "libopenblas.so.0" or module, 300) == 300, "the host's BLAS is broken")
    ]], "OMP_NUM_THREADS=2") })
  end)

  it("threads that the system refuses are done without", function()
    local script = [[
      local em = require "emshield"
      em.threads(1)
      local alone = curve()
      em.threads(1000)
      print(curve() == alone, em.threads() < 1000)]]
    local limit = "ulimit -v 1000000;"
    assert.same({ 0, "true\ttrue\n" }, { run(script, limit .. "ulimit -s 8192;") })
    assert.same({ 0, "true\ttrue\n" }, { run(script, limit .. "ulimit -s 512; OMP_STACKSIZE=2G") })
    assert.same({ 0, "true\ttrue\n" }, { run(script, limit .. "ulimit -s 2000000;") }) -- not even one
  end)

  it("no name but the module's own is exported, to clash with the host's", function()
    local names = help.succeeds("nm -D --defined-only " .. package.searchpath("emshield.core", package.cpath))
    assert.equal("luaopen_emshield_core", names:match("^%x+ T (%S+)\n$"))
  end)

  it("SIGTERM waits for the outermost hold", function()
    local code, output = run [[
      local core = require "emshield.core"
      do
        local outer <close> = core.hold_termination()
        do
          local inner <close> = core.hold_termination()
          inner:check()
          io.popen("kill $PPID"):close()
        end
        io.stderr:write(select(2, pcall(outer.check, outer)))
      end
      io.stderr:write("survived")]]
    assert.equal(128 + 15, code)
    assert.matches("interrupted!", output)
    assert.not_matches("survived", output)
  end)

  -- Each would take minutes. The interpreter itself does not stop a coroutine.
  for name, call in pairs {
    ["a diffuse field"] = 'deep:se { frequency = em.linspace(1e9, 2e9, 100), source = "diffuse" }',
    ["a loop"] = 'deep:se { frequency = em.linspace(1e6, 2e6, 100), source = "loop", radius = 1, distance = 200 }',
    ["a plane wave in a coroutine"] = "coroutine.wrap(deep.se)(deep, { frequency = em.linspace(1e9, 2e9, 1e6) })",
  } do
    it(("Ctrl-C stops %s over 100,000 layers"):format(name), function()
      local code, output = run([[
        local em = require "emshield"
        local pair = { em.layer { thickness = 1e-3, eps_r = 2, conductivity = 1e-4 }, em.layer { thickness = 1e-3 } }
        local layers = {}
        for k = 1, 100000 do layers[k] = pair[k % 2 + 1] end
        local deep, kernels = em.stack(layers), require "emshield.models.kernels"
        for _, name in ipairs { "diffuse", "loop", "stack" } do
          local kernel = kernels.by_name[name].run
          kernels.by_name[name].run = function(...)
            os.execute("(sleep 0.2; kill -INT $PPID) >/dev/null 2>&1 &")
            return kernel(...)
          end
        end
      ]] .. call, "ulimit -t 10; OMP_NUM_THREADS=2")
      assert.equal(1, code)
      assert.matches("interrupted!", output)
    end)
  end

  -- Turkish has a decimal comma, an order of its own, letters above 127, and an I whose lower case is not i.
  it("nothing that is read or written depends on the locale", function()
    local TURKISH = "tr_TR.ISO-8859-9"
    help.succeeds(("localedef -i tr_TR -f ISO-8859-9 %s/%s"):format(folder, TURKISH))
    local written = {}
    for _, locale in ipairs { "C", TURKISH } do
      written[locale] = help.folder()
      help.succeeds(("cd %s && LOCPATH=%s LC_ALL=%s lua5.4 %s/spec/support/in_locale.lua %s"):format(written[locale],
        folder, locale, help.ROOT, locale))
    end
    help.succeeds(("diff -ra %s %s"):format(written.C, written[TURKISH]))
  end)
end)

describe("em.leaky", function()
  it("counts the parts of nested ones, which double at each level", function()
    local em = require "emshield"
    help.fails(function()
      local shield = em.layer { thickness = 1e-3 }
      for _ = 1, 28 do shield = em.leaky { shield, shield } end
    end, "1024 parts are past the limit of 1000")
  end)
end)
