-- The papers that the models and the library come from.
local papers = {}

---@class emshield.Paper
---@field authors string[]
---@field others boolean? whether there are more authors
---@field title string
---@field journal string?
---@field volume string?
---@field number string?
---@field pages string?
---@field year integer?
---@field doi string?

---@type table<string, emshield.Paper>
papers.by_key = {
  neruda = { authors = { "M. Neruda", "L. Vojtech" }, journal = "Materials", volume = "11", number = "9",
    title = "Electromagnetic Shielding Effectiveness of Woven Fabrics with High Electrical Conductivity",
    pages = "1657", year = 2018 },
  lopez = { authors = { "A. Lopez", "L. Vojtech", "M. Neruda" },
    title = "Comparison among Models to Estimate the Shielding Effectiveness Applied to Conductive Textiles" },
  radulescu = { authors = { "I. R. Rădulescu" }, others = true, doi = "10.35530/IT.069.03.1508",
    title = "Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics "
      .. "with conductive yarns" },
  liu = { authors = { "Z. Liu", "Y. Yang", "X. Wang", "Z. Zhou" }, journal = "PIER C", volume = "48", year = 2014,
    title = "Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole" },
}

---A paper as a line of text.
---@param key string
---@return string
function papers.cite(key)
  local paper = papers.by_key[key]
  local authors = table.concat(paper.authors, ", "):gsub(", ([^,]*)$", " and %1") .. (paper.others and " et al." or "")
  local pieces = { authors, paper.title }
  if paper.journal then
    local issue = paper.number and ("(%s)"):format(paper.number) or ""
    table.insert(pieces, ("%s %s%s"):format(paper.journal, paper.volume, issue))
  end
  pieces[#pieces + 1] = paper.pages
  pieces[#pieces + 1] = paper.year
  pieces[#pieces + 1] = paper.doi and "doi " .. paper.doi
  return table.concat(pieces, ", ")
end

return papers
