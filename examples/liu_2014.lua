-- Liu et al.: nine fabrics with a rectangular hole, by the published formula and by its repair.
local em = require "emshield"

print("sample  no hole  published  regular")
for _, name in ipairs { "p1", "p2", "p3", "s1", "s2", "s3", "t1", "t2", "t3" } do
  local fabric = em.library.fabrics["liu_" .. name]
  print(("%-6s  %7.1f  %9.2f  %7.2f dB"):format(name:upper(), fabric.measured_se,
    fabric:with { ["hole.form"] = "published" }:se {}.se, fabric:se {}.se))
end
