-- The sanitizers' runtime is preloaded into the interpreter, and must not be passed on to gnuplot and other programs.
if os.getenv("LD_PRELOAD") then
  for library, name in pairs { [io] = "popen", [os] = "execute" } do
    local start = library[name]
    library[name] = function(command, ...) return start("unset LD_PRELOAD; " .. command, ...) end
  end
end
