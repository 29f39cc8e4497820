local help = require "spec.support.help"

local SOURCE = [[
local units = require "emshield.support.units"

---@param size %s
---@return string
return function(size) return units.format(size, "m") end
]]

describe("the check of types", function()
  local function check(annotation)
    return help.shell("sh .ci/typecheck " .. help.file("sample.lua", SOURCE:format(annotation)))
  end

  it("passes a right annotation", function() assert.equal(0, (check("number"))) end)

  it("fails on a wrong one, which shows only against another file", function()
    local code, output = check("boolean")
    assert.equal(1, code)
    assert.matches("sample.lua:5:.*param%-type%-mismatch", output)
  end)

  it("fails if the server does not check", function()
    assert.equal(1, (help.shell("LUALS=true sh .ci/typecheck")))
  end)
end)
