local em = require "emshield"
local help = require "spec.support.help"

local ALONE = "env -u LUA_PATH_5_4 -u LUA_CPATH_5_4 -u MAKEFLAGS -u MAKELEVEL"
local QUICKLY = "MAKEFLAGS='-j2 OPTIMISE=-O0 CLONES=no'"
local ROCKSPEC = ("rockspec/emshield-%s-1.rockspec"):format(em.version)

local function runs_a_study(command)
  local folder = help.folder()
  help.write(folder .. "/study.lua", [[return { sections = { { kind = "curves", frequency = { 1e8, 1e9 }, target = 20,
    shields = { em.fabric { yarn = "F1005", pitch = "1 mm" } } } } }]])
  assert.matches("margin", help.succeeds(("cd %s && %s %s run study.lua"):format(folder, ALONE, command)))
end

local function linked(command)
  local link = help.folder() .. "/it's a link"
  help.succeeds(("ln -s %s %s"):format(command, help.quote(link)))
  return help.quote(link)
end

describe("installing #process", function()
  local source
  setup(function()
    source = help.folder()
    help.succeeds(("cp -r csrc lua rockspec docs examples Makefile %s"):format(source))
  end)

  it("works into a prefix without OpenMP, libmvec or OpenBLAS, agrees, and is undone", function()
    local prefix = help.folder()
    local make = ("%s %s make -C %s PREFIX=%s OPENMP=no LIBMVEC=no OPENBLAS=no "):format(ALONE, QUICKLY, source, prefix)
    help.succeeds(make .. "install")
    runs_a_study(linked(linked(prefix .. "/bin/emshield")))
    local paths = ("LUA_PATH_5_4='@/share/lua/5.4/?.lua;@/share/lua/5.4/?/init.lua;;' "
      .. "LUA_CPATH_5_4='@/lib/lua/5.4/?.so;;' "):gsub("@", prefix)
    assert.equal("1\n", help.succeeds(paths .. [[lua5.4 -e 'print(require("emshield").threads(4))']]))
    assert.matches(" 0 failed",
      help.succeeds(paths .. 'lua5.4 "$(command -v busted)" spec/reference_spec.lua spec/published_spec.lua'))
    help.succeeds(make .. "uninstall")
    assert.same({}, help.tree(prefix))
  end)

  local function luarocks(tree, words)
    -- The system's Lua packages stand in for the rock's dependencies, so that nothing is downloaded.
    help.succeeds(("cd %s && %s %s luarocks --lua-version 5.4 --tree %s %s"):format(source, ALONE, QUICKLY, tree,
      words))
  end

  local function is_whole(tree)
    runs_a_study(linked(tree .. "/bin/emshield"))
    assert.matches("---@meta", help.read(tree .. "/share/lua/5.4/emshield/types/core.lua"), 1, true)
  end

  local function runs_the_demo_and_a_cell(tree)
    local folder = help.folder()
    help.succeeds(("cd %s && %s %s/bin/emshield run %s/lib/luarocks/*/emshield/*/examples/papers.lua --out demo")
      :format(folder, ALONE, tree, tree))
    assert.matches("<svg", help.read(folder .. "/demo/report.html"), 1, true)
    help.write(folder .. "/weave.lua", [[return { sections = { { kind = "curves", frequency = { 1e8, 1e9 },
      model = "cell", shields = { em.fabric { yarn = "F1005", pitch = "1 mm", weave = "plain" } } } } }]])
    help.succeeds(("cd %s && %s %s/bin/emshield run weave.lua --out weave"):format(folder, ALONE, tree))
    assert.matches('"model":%s*"cell"', help.read(folder .. "/weave/results.json"))
  end

  it("works by luarocks make with a GSL of the user's, and from the rock packed from that", function()
    local tree, other, gsl = help.folder(), help.folder(), help.folder()
    help.succeeds(("cd %s && mkdir include lib && cp -r $(pkg-config --variable=includedir gsl)/gsl include && "
      .. "ln -s $(pkg-config --variable=libdir gsl)/libgsl* lib"):format(gsl))
    luarocks(tree, ("make --deps-mode none %s GSL_DIR=%s"):format(ROCKSPEC, gsl))
    assert.matches(gsl .. "/include/gsl/", help.succeeds(("cat %s/build/rock/obj/*/*.d"):format(source)), 1, true)
    assert.matches(gsl .. "/lib/libgsl.", help.succeeds(("ldd %s/lib/lua/5.4/emshield/core.so"):format(tree)), 1, true)
    is_whole(tree)
    luarocks(tree, "pack emshield")
    help.succeeds("rm -rf " .. tree)
    luarocks(other, "install --deps-mode none ./emshield-*.rock")
    is_whole(other)
    runs_the_demo_and_a_cell(other)
  end)

  it("works from a source rock, which is packed from the checkout or from the address in the rockspec", function()
    local tree, repository = help.folder(), help.folder() .. "/some-name"
    help.succeeds(("mkdir %s && cp -r csrc lua rockspec docs examples Makefile %s && cd %s && git init -q && "
      .. "git add . && git -c user.name=test -c user.email=test@example.invalid commit -q -m test"):format(repository,
      repository, repository))
    local function readdress(path, address)
      return help.write(path, (help.read(ROCKSPEC):gsub('repository = "[^"]*"', ('repository = "%s"'):format(address))))
    end
    readdress(repository .. "/" .. ROCKSPEC, ".")
    help.succeeds(("%s make -C %s rock"):format(ALONE, repository))
    local rock = ("emshield-%s-1.src.rock"):format(em.version)
    assert.matches("some-name/Makefile", help.succeeds(("unzip -l %s/build/%s"):format(repository, rock)), 1, true)

    luarocks(tree, "pack " .. readdress(help.folder() .. ROCKSPEC:match("/.*"), "file://" .. repository))
    help.succeeds("rm -rf " .. repository)
    luarocks(tree, "install --deps-mode none " .. rock)
    help.succeeds(("rm %s/%s"):format(source, rock))
    is_whole(tree)
    runs_the_demo_and_a_cell(tree)
  end)
end)

describe("the module #process", function()
  it("loads, computes on threads and exits cleanly, 200 times", function()
    local script = [[local em = require "emshield"; em.threads(4)
      io.write(#em.models.foil { frequency = em.linspace(1, 1e9, 1e5), conductivity = 1, thickness = 1 }.se // 100000)]]
    assert.equal(("1"):rep(200),
      help.succeeds(("for i in $(seq 200); do lua5.4 -e %s || exit 1; done"):format(help.quote(script))))
  end)

  it("needs no Lua library for models", function()
    assert.equal("nil\tnil\tnil\n",
      help.succeeds([[lua5.4 -e 'require "emshield"; local l = package.loaded; print(l.lfs, l.dkjson, l.argparse)']]))
  end)
end)
