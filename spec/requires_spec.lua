local help = require "spec.support.help"
local tables = require "emshield.support.tables"

local function module_of(path) return (path:gsub("^lua/", ""):gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", ".")) end

---What each file requires. Any string that names a module counts, and one that ends in a dot names all under it.
local function file_graph(sources)
  local graph = {}
  for path, source in pairs(sources) do
    local code = ("\n" .. source):gsub("\n%s*%-%-[^\n]*", "")
    local named = { emshield = code:find("require[%s(,]*[\"']emshield[\"']") }
    for name in code:gmatch("[\"'](emshield%.[%w_.]*)[\"']") do named[name] = true end
    graph[path] = {}
    for other in pairs(sources) do
      local name = module_of(other)
      if other ~= path and (named[name] or named[name:match("^.*%.")]) then graph[path][other] = "" end
    end
  end
  return graph
end

---What each folder requires of the folders beside it, with one pair of files that shows it.
local function folder_graph(files)
  local graph = {}
  for _, path in ipairs(tables.keys(files)) do
    for _, other in ipairs(tables.keys(files[path])) do
      for parent_end, folder_end in path:gmatch("/()[^/]+()%f[/]") do
        local parent, from = path:sub(1, parent_end - 1), path:sub(1, folder_end)
        local to = other:sub(1, #parent) == parent and other:match("^[^/]+/", parent_end)
        if to and parent .. to ~= from then
          graph[from] = graph[from] or {}
          graph[from][parent .. to] = (" (%s requires %s)"):format(module_of(path), module_of(other))
        end
      end
    end
  end
  return graph
end

---A circle for each edge that leads back into the path of a depth-first search.
local function circles(graph)
  local found, done, path, place = {}, {}, {}, {}
  local function visit(name)
    if place[name] then
      local steps = { name }
      for k = place[name], #path do
        local to = path[k + 1] or name
        table.insert(steps, to .. graph[path[k]][to])
      end
      table.insert(found, table.concat(steps, " -> "))
    elseif not done[name] then
      table.insert(path, name)
      place[name] = #path
      for _, other in ipairs(tables.keys(graph[name] or {})) do visit(other) end
      table.remove(path)
      place[name], done[name] = nil, true
    end
  end
  for _, name in ipairs(tables.keys(graph)) do visit(name) end
  return table.concat(found, "\n")
end

describe("requires", function()
  local sources = {}
  for _, path in ipairs(help.tree("lua/emshield")) do sources[path] = help.read(path) end
  local files = file_graph(sources)

  it("make no circle of files", function() assert.equal("", circles(files)) end)
  it("make no circle of folders", function() assert.equal("", circles(folder_graph(files))) end)

  it("count when they are lazy, or their name is put together", function()
    assert.equal("lua/emshield/a.lua -> lua/emshield/b/c.lua -> lua/emshield/init.lua -> lua/emshield/a.lua",
      circles(file_graph {
        ["lua/emshield/init.lua"] = 'local a = require "emshield.a"',
        ["lua/emshield/a.lua"] = 'return function(name) return require("emshield.b." .. name) end',
        ["lua/emshield/b/c.lua"] = 'return function() return require("emshield") end',
      }))
  end)

  it("can make a circle of folders without one of files", function()
    local graph = file_graph {
      ["lua/emshield/a/high.lua"] = 'require "emshield.b.deep.low"', ["lua/emshield/a/low.lua"] = "",
      ["lua/emshield/b/high.lua"] = 'require "emshield.a.low"', ["lua/emshield/b/deep/low.lua"] = "",
    }
    assert.equal("", circles(graph))
    assert.matches("^lua/emshield/a/ %-> lua/emshield/b/ .* %-> lua/emshield/a/ ", circles(folder_graph(graph)))
  end)
end)
