---@meta emshield.core
-- Editor annotations for the C module. Nothing loads this file.

---@alias emshield.Numeric number|emshield.Complex|emshield.Array

---The functions that complex numbers and arrays share. Both also take + - * / ^ and unary minus.
---@class emshield.Elementwise
local Elementwise = {}

---@generic T
---@param self T
---@return T
function Elementwise:abs() end

---@generic T
---@param self T
---@return T radians
function Elementwise:arg() end

---@generic T
---@param self T
---@return T decibels 20·log10 of the size
function Elementwise:db() end

---@generic T
---@param self T
---@return T
function Elementwise:conj() end

---@generic T
---@param self T
---@return T root with Re ≥ 0
function Elementwise:sqrt() end

---@generic T
---@param self T
---@return T
function Elementwise:exp() end

---@generic T
---@param self T
---@return T
function Elementwise:log() end

---@generic T
---@param self T
---@return T
function Elementwise:log10() end

---@generic T
---@param self T
---@return T
function Elementwise:sin() end

---@generic T
---@param self T
---@return T
function Elementwise:cos() end

---@generic T
---@param self T
---@return T
function Elementwise:tan() end

---@generic T
---@param self T
---@return T
function Elementwise:atan() end

---@generic T
---@param self T
---@return T
function Elementwise:sinh() end

---@generic T
---@param self T
---@return T
function Elementwise:cosh() end

---@generic T
---@param self T
---@return T
function Elementwise:tanh() end

---@return emshield.Array
function Elementwise:floor() end

---@param other number|emshield.Array
---@return emshield.Array lesser of the two at each point
function Elementwise:minimum(other) end

---@param other number|emshield.Array
---@return emshield.Array greater of the two at each point
function Elementwise:maximum(other) end

---@param other number|emshield.Array
---@return emshield.Array flags 1 where it is the greater, and else 0
function Elementwise:above(other) end

---@class emshield.Complex: emshield.Elementwise
---@field re number
---@field im number
---@operator add(emshield.Numeric): emshield.Complex
---@operator sub(emshield.Numeric): emshield.Complex
---@operator mul(emshield.Numeric): emshield.Complex
---@operator div(emshield.Numeric): emshield.Complex
---@operator pow(emshield.Numeric): emshield.Complex
---@operator unm: emshield.Complex

---Real or complex. It is never empty, never holds NaN, and cannot be changed.
---@class emshield.Array: emshield.Elementwise
---@field [integer] any a number, or a complex one
---@field re emshield.Array
---@field im emshield.Array
---@operator len: integer
---@operator add(emshield.Numeric): emshield.Array
---@operator sub(emshield.Numeric): emshield.Array
---@operator mul(emshield.Numeric): emshield.Array
---@operator div(emshield.Numeric): emshield.Array
---@operator pow(emshield.Numeric): emshield.Array
---@operator unm: emshield.Array
local Array = {}

---@return number
function Array:min() end

---@return number
function Array:max() end

---@return integer
function Array:argmin() end

---@return integer
function Array:argmax() end

---@return any value a number, or a complex one
function Array:sum() end

---@return any value a number, or a complex one
function Array:mean() end

---@return number deviation of the sample
function Array:std() end

---@param first integer
---@param last integer? the end unless given
---@return emshield.Array
function Array:slice(first, last) end

---@return (number|emshield.Complex)[]
function Array:totable() end

---@alias emshield.BesselFunction fun(order: integer, z: emshield.Numeric): emshield.Numeric

---@class emshield.Bessel
---@field I emshield.BesselFunction
---@field J emshield.BesselFunction
---@field K emshield.BesselFunction
---@field Y emshield.BesselFunction
---@field I_scaled emshield.BesselFunction I·e^−|Re z|
---@field K_scaled emshield.BesselFunction K·e^z

---@alias emshield.Fold "store"|"sum"|"min"|"max"
---@alias emshield.Placement integer[] a stride for each axis, with the offset at index 0

---Puts off SIGTERM and SIGHUP until it is closed.
---@class emshield.Hold
---@field check fun(self: emshield.Hold) raises "interrupted!" if one has come

---What `em` does not pass on is internal, and may change.
---@class emshield.core
---@field array fun(list: (number|emshield.Complex)[]|emshield.Array): emshield.Array
---@field complex fun(re: number|emshield.Array, im: number|emshield.Array|nil): emshield.Complex|emshield.Array
---@field where fun(values: number|emshield.Array, flags: number|emshield.Array): number|emshield.Array
---@field bessel emshield.Bessel
---@field constants { c: number, mu0: number, eps0: number, z0: number }
---@field threads fun(count: integer?): integer
---@field math table<string, function> the methods of Elementwise, for plain numbers too
---@field models emshield.Descriptor[]
---@field max_points integer
---@field rank integer the axes that a batch may have
---@field on_terminal boolean
---@field seconds fun(): number
---@field kind fun(value: any): "number"|"complex"|"array"|"complex array"|nil
---@field spaced fun(first: number, last: number, points: integer, log: boolean): emshield.Array
---@field caller fun(): string
---@field set_library fun(source_prefix: string)
---@field entry fun(action: function): function that runs it in the C locale, with GSL and BLAS set for our use
---@field hold_termination fun(): emshield.Hold
---@field reshape fun(array: emshield.Array, sizes: integer[]): emshield.Array
---@field sizes fun(...: emshield.Array): integer[]?
---@field expand fun(value: emshield.Numeric, sizes: integer[]): emshield.Array
---@field pick fun(array: emshield.Array, sizes: integer[], from: emshield.Placement): emshield.Array
---@field flagged fun(flags: emshield.Array): emshield.Array? the indices at which they are positive
---@field with_faults fun(list: emshield.Array[]?, action: function, argument: any): any flags NaN in place of an error
---@field varies fun(array: emshield.Array, axis: integer): boolean by more than rounding
---@field totals fun(kind: emshield.Fold, sizes: integer[], is_complex: boolean?): emshield.Array
---@field fold fun(kind: emshield.Fold, values: any, sizes: integer[], totals: any, to: emshield.Placement, ...: any)
---@field draw fun(family: string, centre: number, spread: number, low: number, high: number, ...: integer): any, number
---@field quasi_random fun(dimensions: integer, count: integer): emshield.Array[]
---@field describe fun(rows: emshield.Array, fractions: emshield.Array|number[]|nil): emshield.Array[]
---@field least_squares fun(residuals: function, start: number[], count: integer): number[], number, boolean, ...
---@field interpolate fun(x: emshield.Array, y: emshield.Array, at: emshield.Array): emshield.Array?, number?
---@field scattering fun(matrices: emshield.Array, ports: integer, admittances: boolean): emshield.Array?, integer?
local core = {}

return core
