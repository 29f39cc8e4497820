---@meta
-- Editor annotations for the C module's unit cell. Nothing loads this file.

---@alias emshield.Show fun(fraction: number)
---@alias emshield.Threads { pitch: number, radius: number, conductive: integer, plain: integer }
---@alias emshield.Drawing { yarn: integer, radius: number, coordinates: emshield.Array }

---Gives the fine and the rough set-up of a shape and its scale over theirs, or nothing if it is refused.
---@alias emshield.Setups fun(shape: integer, magnetic: boolean): userdata?, userdata?, number?

---The inputs of a solve are the frequency, the contact resistance and the shape's number, and then each yarn's
---conductivity, permeability and coating. It gives the fine part, the rough one, and what it found of their limits.
---The first three functions give a geometry.
---@class emshield.core
---@field cell_weave fun(draft: string, ends: integer, warp: emshield.Threads, weft: emshield.Threads, ...): userdata
---@field cell_jersey fun(wale: number, course: number, loop: number, radius: number, show: emshield.Show): userdata
---@field cell_paths fun(x: number, y: number, paths: emshield.Drawing[], show: emshield.Show): userdata
---@field cell_standard_sizes fun(sizes: number[], lengths: integer): number[], number
---@field cell_setups fun(geometry: userdata, refinement: integer?, magnetic: boolean, ...): userdata, userdata, integer
---@field cell_variants fun(sizes: emshield.Numeric[], most: integer): number[][]?, emshield.Numeric?
---@field cell_solve fun(inputs: emshield.Numeric[], shapes: integer, setups: emshield.Setups, ...): table, table, table
---@field cell_picture fun(inputs: number[], setups: emshield.Setups, azimuth: number?, ...): emshield.Face
---@field cell_crossovers fun(spacing_reach_share: emshield.Numeric[]): emshield.Numeric, emshield.Numeric
