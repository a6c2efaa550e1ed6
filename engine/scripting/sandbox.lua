-- What one script may use, and its budget of work. This returns the function that Python calls.
local packing, ask_python, note_line, library_source, most_steps = ...
local SCRIPT, STEPS_PER_HOOK, DEEPEST_CALLS = "=script", 10000, 10000
local getinfo, raw_next, raw_pcall = debug.getinfo, next, pcall
local steps_left, commands, entered_line = 0, {}, 0

local function line_in(thread)
  for level = 0, 200 do
    local frame = getinfo(thread, level, "Sl")
    if not frame then break end
    if frame.source == SCRIPT then return frame.currentline end
  end
  return entered_line -- a tail call leaves no frame
end

local function line() return line_in((coroutine.running())) end

local function spend()
  steps_left = steps_left - STEPS_PER_HOOK
  note_line(line())
  if steps_left < 0 then error("it runs for too long; does a loop never end?", 0) end
  if getinfo(DEEPEST_CALLS, "") then error("stack overflow", 0) end
end

-- No hook interrupts these, so the process's watchdog is told where they were called.
string.dump = nil
for library, names in pairs({ [string] = "find gmatch gsub match rep", [table] = "insert move remove" }) do
  for name in names:gmatch("%a+") do
    -- Lua names a function in a mistake as its caller does, so this one is called by its name.
    local original = load(("local %s = ... return function(...) return %s(...) end"):format(name, name), "=library")(library[name])
    library[name] = function(subject, second, ...)
      local is_appending = name == "insert" and select("#", ...) == 0
      if not is_appending then note_line(line()) end
      if second == nil and select("#", ...) == 0 then return original(subject) end
      return original(subject, second, ...)
    end
  end
end
getmetatable("").__metatable = false

local function copy(library)
  local own = {}
  for name, value in raw_next, library do own[name] = value end
  return own
end

local env = { math = copy(math), string = copy(string), table = copy(table), utf8 = copy(utf8) }
for _, name in ipairs({
  "assert", "error", "getmetatable", "rawequal", "rawget", "rawlen", "select",
  "tonumber", "tostring", "type",
}) do
  env[name] = _G[name]
end
env._G = env

local function unless_spent(...)
  if steps_left < 0 then spend() end
  return ...
end
function env.pcall(...) return unless_spent(raw_pcall(...)) end
function env.xpcall(body, handler, ...)
  -- A handler would run with hooks off, so it is called afterwards.
  local results = table.pack(env.pcall(body, ...))
  if results[1] then return table.unpack(results, 1, results.n) end
  return false, handler(results[2])
end

function env.setmetatable(value, meta)
  if type(meta) == "table" and rawget(meta, "__gc") ~= nil then error("__gc is not available", 0) end
  return setmetatable(value, meta)
end

-- Lua's own order of keys differs from run to run.
local RANKS = { number = 1, string = 2, boolean = 3 }
local function is_before(a, b)
  local first, second = RANKS[type(a)] or 4, RANKS[type(b)] or 4
  if first ~= second then return first < second end
  if first < 3 then return a < b end
  if first == 3 then return b and not a end
  local one, other = type(a) == "table" and rawget(a, "id"), type(b) == "table" and rawget(b, "id")
  if one ~= other and RANKS[type(one)] and RANKS[type(other)] then return is_before(one, other) end
  return ("%p"):format(a) < ("%p"):format(b)
end

-- Past this length, Lua's own sort takes a pivot from the clock, and so shuffles equal values.
local LONGEST_STEADY_SORT = 100
function env.table.sort(list, is_less)
  if type(list) ~= "table" or #list <= LONGEST_STEADY_SORT or not is_less then
    return table.sort(list, is_less)
  end
  local values, order = table.move(list, 1, #list, 1, {}), {}
  for index = 1, #values do order[index] = index end
  table.sort(order, function(a, b)
    if a < b then return not is_less(values[b], values[a]) end
    return a > b and is_less(values[a], values[b])
  end)
  for index, from in ipairs(order) do list[index] = values[from] end
end

local function check_table(value)
  if type(value) ~= "table" then
    error("a table was expected, not " .. (value == nil and "nil" or "a " .. type(value)), 0)
  end
end

function env.ipairs(value)
  check_table(value)
  return ipairs(value)
end

local function sorted_keys(value)
  check_table(value)
  local keys = {}
  for key in raw_next, value do keys[#keys + 1] = key end
  table.sort(keys, is_before)
  return keys
end

function env.pairs(value)
  local keys, index = sorted_keys(value), 0
  return function()
    repeat index = index + 1 until keys[index] == nil or value[keys[index]] ~= nil
    return keys[index], value[keys[index]]
  end
end

function env.next(value, after)
  for _, key in ipairs(sorted_keys(value)) do
    if after == nil or is_before(after, key) then return key, value[key] end
  end
end

-- SplitMix64, whose whole state is one number that can be saved.
local host = { env = env, line = line, chance = 0 }
function env.math.random(low, high)
  host.chance = host.chance + 0x9E3779B97F4A7C15
  local bits = (host.chance ~ (host.chance >> 30)) * 0xBF58476D1CE4E5B9
  bits = (bits ~ (bits >> 27)) * 0x94D049BB133111EB
  local share = ((bits ~ (bits >> 31)) >> 11) / 2 ^ 53
  if low == nil then return share end
  if high == nil then low, high = 1, low end
  if not (math.type(low) and math.type(high)) then error("math.random takes numbers", 0) end
  if not (low <= high) then error("math.random has no numbers to choose from", 0) end
  return math.floor(low + math.floor(share * (high - low + 1)))
end
function env.math.randomseed() end

local FORBIDDEN = {}
for name in ("collectgarbage coroutine debug dofile io load loadfile loadstring os package python require"):gmatch("%a+") do
  FORBIDDEN[name] = true
end
setmetatable(env, {
  __metatable = false,
  __index = function(_, name)
    if FORBIDDEN[name] then error("'" .. name .. "' is not available to scripts", 0) end
  end,
})

-- It words a table's keys, from the one at `first` on, as a script would write them.
function host.path(keys, first)
  local path = ""
  for index = first, #keys do
    local key = keys[index]
    path = path .. (type(key) == "string" and "." .. key or "[" .. tostring(key) .. "]")
  end
  return path
end

local function anywhere() return "a value" end
function host.encode(value, place, is_for_lua)
  return packing.encode(value, host.reduce, place or anywhere, is_for_lua)
end
function host.decode(data) return packing.decode(data, host.revive) end

-- Arguments go by position, as a map, since any of them may be nil.
local called
local function in_arguments(keys)
  return called .. ": argument " .. tostring(keys[2]) .. host.path(keys, 3)
end

local function call_of(name, ...)
  called = name
  return host.encode({ name, line(), { [0] = false, ... } }, in_arguments)
end

-- A command is carried out after the script returns. A query waits for its answer.
function host.command(name, ...) commands[#commands + 1] = call_of(name, ...) end
function host.query(name, ...)
  note_line(line())
  local answer = ask_python(call_of(name, ...))
  if answer == "" then -- It was refused, which ends the call, even within a pcall.
    steps_left = -1
    spend()
  end
  return host.decode(answer)
end

function host.run(source)
  local chunk, mistake = load(source, SCRIPT, "t", env)
  if not chunk then error(mistake, 0) end
  chunk()
end

function host.enter(handler, ...)
  entered_line = type(handler) == "function" and getinfo(handler, "S").linedefined or 0
  handler(...)
end

local entries = assert(load(library_source, "=library", "t"))(host)

-- An entry returns bytes. This returns those and the commands, or nil, a message and its line.
return function(entry, arguments)
  steps_left, commands, entered_line = most_steps, {}, 0
  local thread = coroutine.create(function()
    local result = entries[entry](host.decode(arguments))
    return result or "\xc0", string.pack(">BI4", 0xdd, #commands) .. table.concat(commands)
  end)
  debug.sethook(thread, spend, "", STEPS_PER_HOOK)
  local is_done, result, sent = coroutine.resume(thread)
  if is_done then return result, sent, 0 end
  -- A dead coroutine keeps its stack, even after running out of memory.
  local message = type(result) == "string" and result:sub(1, 1000) or "it called error with no text"
  return nil, message, line_in(thread)
end
