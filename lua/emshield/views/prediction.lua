-- The result of :se, which is shown as a list of one curve.
local curves = require "emshield.views.curves"
local figures = require "emshield.views.shared.figures"

local view = {}

for _, part in ipairs { "title", "finding", "figures", "tables" } do
  ---@param result emshield.Result
  ---@param setting emshield.Setting
  ---@return any
  view[part] = function(result, setting)
    local curve = { result = result, label = setting.label, legend = setting.label, subject = setting.label }
    local outputs = { figures.main_column(result).name }
    return curves[part]({ curve }, { outputs = outputs, wants_first = setting.wants_first })
  end
end

return view
