-- The part of a script's world that is written in Lua, and the entries that run.py calls.
-- tools/script_reference.py takes each comment with three dashes for the reference.
local host = ...
local env, entries = host.env, {}
local game, city, header = {}, {}, nil
local players, is_player, present = {}, {}, {}
env.game, env.city, env.on, env.state = game, city, {}, {}

local PLAYER = {
  __metatable = false,
  __tostring = function(player) return player.name end,
  __newindex = function(_, key)
    error("a player has no '" .. tostring(key) .. "'; keep it in player.state", 0)
  end,
}

local function player_of(id)
  if not players[id] then
    players[id] = setmetatable({ id = id, state = {} }, PLAYER)
    is_player[players[id]] = true
  end
  return players[id]
end

function host.reduce(value)
  return is_player[value] and { ["$player"] = value.id, x = value.x, y = value.y, z = value.z }
end

function host.revive(value) return value["$player"] and player_of(value["$player"]) end

---Say what a mode is, once, at the top of modes/NAME.lua.
---@param settings ModeHeader
function env.mode(settings) header = { "mode", host.line(), settings or false } end

---Say what a quest is, once, at the top of quests/NAME.lua.
---@param settings QuestHeader
function env.quest(settings) header = { "quest", host.line(), settings or false } end

---Make a text that each player reads in their language, with a value for each `{name}` in it.
---A player or a place shows as its name. A value may be a text itself.
---@param wording string
---@param fields? table<string, any>
---@return Words
function env.text(wording, fields)
  if type(wording) ~= "string" then error('text takes its wording first, as in text("Hello")', 0) end
  local own = {}
  for name, value in env.pairs(fields or {}) do
    local is_text = type(value) == "table" and value.wording
    local shown = is_text or type(value) == "table" and value.name
      or type(value) == "number" and math.tointeger(value) or value
    own[#own + 1] = { tostring(name), tostring(shown), is_text and true or false, is_text and value.kind or "" }
    for _, inner in ipairs(is_text and value.fields or {}) do
      own[#own + 1] = { name .. "." .. inner[1], table.unpack(inner, 2) }
    end
  end
  return { wording = wording, fields = own }
end

local function check_point(point)
  if type(point) ~= "table" or type(point.x) ~= "number" or type(point.y) ~= "number" then
    error("a point was expected, with x and y, and not " .. (type(point) == "table" and "this table" or tostring(point)), 0)
  end
end

---Return the metres between two points, on the map.
---@param a Point
---@param b Point
---@return number
function env.distance(a, b)
  check_point(a)
  check_point(b)
  return math.sqrt((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2)
end

---Return the heading from one point to another.
---@param from Point
---@param to Point
---@return number
function env.bearing(from, to)
  check_point(from)
  check_point(to)
  return math.deg(math.atan(to.x - from.x, to.y - from.y)) % 360
end

---Return the point that is some metres from another, by a heading.
---@param from Point
---@param heading number
---@param metres number
---@return Point
function env.offset(from, heading, metres)
  check_point(from)
  if not (math.type(heading) and math.type(metres)) then
    error("offset takes a point, a heading and a distance", 0)
  end
  local turn = math.rad(heading)
  return { x = from.x + metres * math.sin(turn), y = from.y + metres * math.cos(turn) }
end

---Write values to the host's log.
---@param ... any
function env.print(...)
  local words = table.pack(...)
  for index = 1, words.n do words[index] = tostring(words[index]) end
  host.command("log", table.concat(words, " "))
end

---List the players who are there, or those of a team, in the order of their ids.
---@param team? integer
---@return Player[]
function game.players(team)
  local list = {}
  for _, player in ipairs(present) do
    if team == nil or player.team == team then list[#list + 1] = player end
  end
  return list
end

---Return the player with an id, even one who is away.
---@param id integer
---@return Player?
function game.player(id) return players[id] end

-- Commands take effect afterwards. These show at once in the player's own table too.
local MIRRORS = {
  add_score = function(player, points) player.score = player.score + points end,
  set_score = function(player, score) player.score = score end,
  set_team = function(player, team) player.team = team end,
  give = function(player, item, count)
    local total = (player.items[item] or 0) + (count or 1)
    player.items[item] = total > 0 and total or nil
  end,
  remember = function(player, name, value) player.variables[name] = value end,
}

local function check_dot(library, name, first)
  if first == env[library] then
    error(("write %s.%s with a dot, and not a colon"):format(library, name), 0)
  end
end

local function complain_of_others(library, name)
  return setmetatable(library, {
    __metatable = false,
    __index = function(_, key) host.query("$unknown", name, key) end,
  })
end

function entries.load(given)
  host.chance = given.chance
  for _, name in ipairs(given.commands) do
    game[name] = function(...)
      check_dot("game", name, ...)
      host.command(name, ...)
      -- A wrong argument is reported by the command, which can say more about it.
      if MIRRORS[name] and is_player[(...) or false] then pcall(MIRRORS[name], ...) end
    end
  end
  for _, name in ipairs(given.queries) do
    city[name] = function(...)
      check_dot("city", name, ...)
      return (host.query(name, ...))
    end
  end
  game.time, game.time_left, game.options, game.centre = 0, false, given.options, given.centre or false
  complain_of_others(game, "game")
  complain_of_others(city, "city")
  host.run(given.source)
  local handlers = {}
  if type(env.on) ~= "table" then error("`on` is the table of its functions, and cannot be set", 0) end
  for name, handler in env.pairs(env.on) do
    if type(handler) ~= "function" then error("on." .. tostring(name) .. " has to be a function", 0) end
    handlers[#handlers + 1] = { tostring(name), debug.getinfo(handler, "S").linedefined }
  end
  return host.encode({ header or false, handlers }, function(keys)
    return header[1] .. host.path(keys, 3)
  end)
end

function entries.step(given)
  game.time, game.time_left, present = given.time, given.time_left or false, {}
  for _, facts in ipairs(given.players) do
    local player = player_of(facts.id)
    for name, value in next, facts do rawset(player, name, value) end
    if not facts.is_away then present[#present + 1] = player end
  end
  for _, event in ipairs(given.events) do
    local handler = env.on[event[1]]
    if handler then host.enter(handler, table.unpack(event, 2)) end
  end
end

function entries.save()
  local own = {}
  for id, player in next, players do own[#own + 1] = { id, player.state } end
  table.sort(own, function(a, b) return a[1] < b[1] end)
  return host.encode({ host.chance, env.state, own }, function(keys)
    local path = keys[1] == 3 and "player.state" .. host.path(keys, 4) or "state" .. host.path(keys, 2)
    return "its state cannot be saved: " .. path
  end, true)
end

function entries.restore(saved)
  saved = host.decode(saved)
  host.chance, env.state = saved[1], saved[2]
  for _, own in ipairs(saved[3]) do player_of(own[1]).state = own[2] end
end

return entries
