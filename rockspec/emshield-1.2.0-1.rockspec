rockspec_format = "3.0"
package = "emshield"
version = "1.2.0-1"

-- The repository's address, as `git clone` takes it. `luarocks pack` and `luarocks install` fetch from there.
-- While it is ".", `make rock` packs this checkout's last commit. `luarocks make` needs no address.
local repository = "."

source = { url = "git+" .. (repository:find("://") and "" or "file://") .. repository:gsub("/$", "") }

description = {
  summary = "Electromagnetic shielding of conductive textiles, meshes, foils and laminates",
  detailed = "Published and rigorous models in C, with fits, sweeps, designs and reports driven from Lua.",
  homepage = repository:match("^https://.*"),
  license = "GPL-3.0-or-later",
}

supported_platforms = { "unix" }
dependencies = {
  "lua >= 5.4, < 5.5", "argparse >= 0.7", "dkjson >= 2.5", "luafilesystem >= 1.8", "lua-zlib >= 1.2", "luaexpat >= 1.4",
}
external_dependencies = { GSL = { header = "gsl/gsl_errno.h" } }

build = {
  type = "make",
  copy_directories = { "docs", "examples" },
  variables = {
    BUILD = "build/rock",
    CFLAGS = "$(CFLAGS)",
    LUA_CFLAGS = "-I$(LUA_INCDIR)",
    GSL_CFLAGS = "-I$(GSL_INCDIR)",
    GSL_LIBS = "-L$(GSL_LIBDIR) -Wl,-rpath,$(GSL_LIBDIR) -lgsl -lgslcblas",
  },
  install_variables = { BINDIR = "$(BINDIR)", LUADIR = "$(LUADIR)", LIBDIR = "$(LIBDIR)" },
}
