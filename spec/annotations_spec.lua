local core = require "emshield.core"
local em = require "emshield"
local help = require "spec.support.help"

describe("annotations", function()
  it("name each parameter of each named function, in order, and what it returns", function()
    local count = 0
    for _, path in ipairs(help.tree("lua/emshield")) do
      local source = help.read(path)
      for start, name, parameters, stop in source:gmatch("()\nl?o?c?a?l? ?function ([%w_.:]+)(%b())()") do
        local comment = source:sub(1, start):match("\n\n([^\n].*)$")
        while comment:find("\n\n") do comment = comment:match("\n\n(.*)$") end
        local annotated = {}
        for parameter in comment:gmatch("%-%-%-@param ([%w_.]+)") do annotated[#annotated + 1] = parameter end
        assert.equal(parameters, "(" .. table.concat(annotated, ", ") .. ")", path .. ": " .. name)
        local body = source:match("^[^\n]* end\n", stop) or source:match("^.-\nend\n", stop)
        assert.is_true(comment:find("---@return", 1, true) ~= nil or not body:find("\n  return %S"),
          path .. ": " .. name .. " returns")
        count = count + 1
      end
    end
    assert.is_true(count > 200)
  end)

  it("cover every function of the public interface and of the C module", function()
    local init, types = help.read("lua/emshield/init.lua"), help.succeeds("cat lua/emshield/types/*.lua")
    for name, value in pairs(em) do
      assert.is_true(type(value) ~= "function" or core[name] == value
        or init:find("\nfunction em." .. name .. "(", 1, true) ~= nil
        or init:find("%-%-%-@type fun[^\n]*\nem%." .. name .. " =") ~= nil, name)
    end
    for _, fields in ipairs { core, core.bessel } do
      for name in pairs(fields) do assert.matches("---@field " .. name .. " ", types, 1, true) end
    end
    for name in pairs(getmetatable(em.array { 1 }).methods) do assert.matches(":" .. name .. "(", types, 1, true) end
  end)
end)
