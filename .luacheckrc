std = "lua54"
max_line_length = 120
include_files = { "**/*.lua", "lua/bin/emshield", "rockspec/*", ".busted", ".luacheckrc" }
exclude_files = { "build", "out" }

files["spec/**/*_spec.lua"] = { std = "+busted" }
files["examples/*.lua"] = { read_globals = { "em" } } -- a study has it in scope
files["spec/released/*/study.lua"] = { read_globals = { "em" } }
files["lua/emshield/types/*.lua"] = { unused = false, unused_args = false } -- declarations alone
files["lua/emshield/types/generated.lua"] = { globals = { "em" }, max_line_length = false }
