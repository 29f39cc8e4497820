local help = require "spec.support.help"

describe("the example #process", function()
  for _, path in ipairs(help.tree("examples")) do
    local source = help.read(path)
    if path:find("%.json$") or source:find("\nreturn {") then
      it(path .. " gives a report", function()
        local folder = help.folder()
        help.succeeds(("emshield run %s --out %s"):format(path, folder))
        assert.matches("<svg", help.read(folder .. "/report.html"), 1, true)
      end)
    elseif path:find("^examples/[^/]*%.lua$") then
      it(path .. " prints its figures", function() assert.matches("%d%.%d+ [dm]", help.succeeds("lua5.4 " .. path)) end)
    end
  end

  it("data are what their scripts make", function()
    local folder = help.folder()
    for script, data in pairs { ["make.lua"] = "specimen_2.csv", ["make_ferrite.lua"] = "ferrite.csv" } do
      help.succeeds(("cd %s && lua5.4 %s/examples/synthetic/%s"):format(folder, help.ROOT, script))
      assert.equal(help.read("examples/synthetic/" .. data), help.read(folder .. "/" .. data))
    end
  end)
end)
