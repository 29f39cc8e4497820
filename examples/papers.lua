-- The four source papers, each published figure beside ours.  emshield run examples/papers.lua --out out/papers
local fabrics, measured = em.library.fabrics, em.library.measurements

-- As Neruda and Vojtech print them: the openings in a row, the constant C, and where it is 7 skin depths thick.
local NERUDA = {
  { 89, 0.0244, 8.34e9 }, { 110, 0.0276, 7.79e9 }, { 89, 0.0061, 52e9 }, { 110, 0.0066, 43e9 },
  { 131, 0.0084, 31e9 }, { 110, 0.0032, 228e9 }, { 110, 0.0013, 1316e9 },
}
local neruda_rows, neruda_names, widest = {}, {}, 0
for index, printed in ipairs(NERUDA) do
  local fabric = fabrics["neruda_" .. index]
  local constant = fabric:se { frequency = "1 GHz", model = "woven" }.constant
  local thick = (7 * em.skin_depth { frequency = 1, conductivity = fabric.conductivity } / fabric.thickness) ^ 2
  neruda_names[index], widest = fabric.name, math.max(widest, math.abs(constant / printed[2] - 1))
  neruda_rows[index] = { fabric.name, printed[1], fabric:derived().count, printed[2], constant, printed[3], thick }
end

local function lopez(options)
  options.frequency = "1 GHz"
  return fabrics.lopez:se(options).se
end
local function lopez_mesh(pitch)
  return em.shield { name = "mesh, fabric's σ, pitch " .. pitch, model = "mesh", pitch = pitch, radius = "135 um",
                     conductivity = 2040 }
end
local as_printed = lopez_mesh("120 um"):se { frequency = "1 GHz" }.se

local cube = fabrics.raz_1
local closed_cube = cube:with { name = "raz_1, closed cube", ["enclosure.cube_side"] = "1 m" }
local cube_rows = {}
for index, frequency in ipairs(measured.raz_1.frequency) do
  cube_rows[index] = { frequency, measured.raz_1.se[index], cube:se { frequency = frequency, form = "published" }.se,
                       cube:se { frequency = frequency }.se, closed_cube:se { frequency = frequency }.se }
end
local at_20_mhz = cube_rows[7]
local near_field = em.logspace("1 MHz", "20 MHz", 101)

local liu_rows, gap = {}, 0
for index, name in ipairs { "p1", "p2", "p3", "s1", "s2", "s3", "t1", "t2", "t3" } do
  local fabric = fabrics["liu_" .. name]
  local published, regular = fabric:with { ["hole.form"] = "published" }:se {}.se, fabric:se {}.se
  liu_rows[index] = { name:upper(), fabric.hole.length, fabric.hole.width, fabric.measured_se, published, regular }
  gap = math.max(gap, regular - published)
end

return {
  version = 1,
  title = "Four papers on the shielding of conductive textiles",
  text = "The fabrics of Neruda and Vojtech, Lopez et al., Rădulescu et al. and Liu et al., computed by emshield. "
    .. "Wherever a paper prints a number, it stands beside ours. Nothing is tuned to a measurement.",
  frequency = em.logspace("30 MHz", "1.5 GHz", 201),
  figures = { "svg", "pdf" },
  sections = {
    { kind = "table", title = "Neruda: the constants of seven fabrics", rows = neruda_rows, models = { "woven" },
      columns = { "fabric", "count, paper", "ours", "C, paper", "ours",
                  { "7δ thick from, paper", "Hz" }, { "ours", "Hz" } },
      finding = ("our constants are within %.1f %% of the paper's"):format(100 * widest) },
    { kind = "curves", title = "Neruda: the woven model", shields = neruda_names, model = "woven",
      text = "The paper's measured curves exist only as plots, so none is drawn. It reports errors of 2 to 6 dB at "
        .. "worst, and that the model failed on the seventh fabric." },

    { kind = "table", title = "Lopez: one fabric at 1 GHz", models = { "mesh", "stack", "grating" },
      text = "The paper's mesh figure comes out only with the fabric's conductivity in place of the yarn's, and the "
        .. "shorter side of a hole in place of the pitch. The wires then overlap. With the yarn's conductivity and "
        .. "the true pitch, the mesh and the exact solver lie within 1 dB of the measurement.",
      columns = { "method", { "paper", "dB" }, { "ours", "dB" } },
      rows = {
        { "measured", measured.lopez.se[1], "" },
        { "compact layer", 43.5, lopez { model = "layer" } },
        { "mesh, the paper's inputs", 45.3, as_printed },
        { "mesh, the hole of 220 µm that it states", "", lopez_mesh("220 um"):se { frequency = "1 GHz" }.se },
        { "mesh, the yarn's conductivity and the true pitch", "", lopez { model = "mesh" } },
        { "exact rows of yarns", "", lopez { model = "grating" } },
      },
      finding = ("compact %.1f dB (paper 43.5), mesh %.1f dB (paper 45.3), measured 42.1 dB"):format(
        lopez { model = "layer" }, as_printed) },
    { kind = "curves", title = "Lopez: mesh, compact and measured", measurements = { "lopez" }, shields = {
      { shield = "lopez", model = "layer", label = "compact layer" },
      { shield = lopez_mesh("120 um"), label = "mesh, the paper's inputs" },
      { shield = "lopez", model = "mesh", label = "mesh, the yarn's inputs" },
      { shield = "lopez", model = "grating", label = "exact rows of yarns" },
    } },

    { kind = "curves", title = "Rădulescu: a cube of 1 m", frequency = near_field, measurements = { "raz_1", "raz_5" },
      text = "No form of the model matches. The paper notes that the cube's edges were poorly joined. RAZ-5 has "
        .. "conductive weft alone, so its loops close only through the seams, and it measured about 0 dB.",
      shields = {
        { shield = "raz_1", form = "published", label = "published form" },
        { shield = "raz_1", form = "simplified", label = "simplified form" },
        { shield = "raz_1", label = "physical form" },
        { shield = closed_cube, label = "physical, closed cube" },
      } },
    { kind = "table", title = "Rădulescu: RAZ-1 point by point", rows = cube_rows, models = { "grid" },
      columns = { { "frequency", "Hz" }, { "measured, paper", "dB" }, { "published form", "dB" },
                  { "physical form", "dB" }, { "physical, closed cube", "dB" } },
      finding = ("at 20 MHz: measured %.0f dB, published form %.1f dB, closed cube %.1f dB"):format(
        at_20_mhz[2], at_20_mhz[3], at_20_mhz[5]) },
    { kind = "curves", title = "Rădulescu: the pitch for 20 dB", frequency = near_field,
      text = "The paper's Figure 7, from the inputs printed under it. It rests on the simplified form, which the "
        .. "measurement above does not bear out.",
      shields = { em.shield { name = "steel yarn", model = "grid_pitch", se = "20 dB", radius = "135 um",
                              conductivity = 7700, mu_r = 7.36, wall_distance = "1 m" } } },

    { kind = "table", title = "Liu: nine fabrics with a hole", rows = liu_rows, models = { "hole" },
      text = "The paper prints the shielding without the hole; its results with the hole exist only as plots. All nine "
        .. "holes lie beside a pole of its formula. The regular form is our repair, and is not checked by measurement.",
      columns = { "sample", { "length", "m" }, { "width", "m" }, { "no hole, paper", "dB" },
                  { "with it, published form", "dB" }, { "regular form", "dB" } },
      finding = ("the pole puts the published form up to %.1f dB under the regular one"):format(gap) },
  },
}
