mode {
  title = "Race",
  summary = "Through the rings, on a new course each round.",
  rules = {
    "Go through every ring in order. The faint one shows what comes next.",
    "Any short cut is fair. Your best pace is kept, for you to beat.",
  },
  options = {
    { name = "by", label = "Travel", choices = { "foot", "car", "air" }, labels = { "On foot", "By car", "Flying" } },
    { name = "length", label = "Length", choices = { 1, 2, 3 }, labels = { "Short", "Medium", "Long" }, default = 2 },
    { name = "course", label = "Course", choices = { "new", "same" }, labels = { "A new one", "The last one again" } },
  },
}

-- Lengths are in seconds at `speed`. A grid has `abreast` places in a row, `apart` and `behind` metres from each other.
local WAYS = {
  foot = { speed = 8, radius = 3, abreast = 3, apart = 0.6, behind = 1, slowest = 0.7, fastest = 0.96 },
  car = { speed = 20, radius = 8, abreast = 2, apart = 3, behind = 7, slowest = 0.5, fastest = 0.85 },
  air = { speed = 50, radius = 12, abreast = 8, apart = 3, behind = 3, slowest = 0.95, fastest = 2.2 },
}
local SECONDS, RING_SECONDS, GRACE = { 40, 75, 120 }, 8, 30

-- A course has a chance of its own, so that its seed brings it back.
local function chance(low, high)
  state.seed = state.seed * 48271 % 2147483647
  return low + (high - low) * state.seed / 2147483647
end

-- A line is a list of points, each with how far `along` it is. Coming back to a point cuts the detour out.
local function extend(line, point)
  for index = math.max(#line - 80, 1), #line do
    if distance(line[index], point) < 0.1 then
      for later = #line, index + 1, -1 do line[later] = nil end
      return
    end
  end
  point.along = line[#line].along + distance(line[#line], point)
  line[#line + 1] = point
end

local function point_on(line, along)
  local index = 2
  while index < #line and line[index].along < along do index = index + 1 end
  local from, to = line[index - 1], line[index]
  local point = offset(from, bearing(from, to), along - from.along)
  point.heading, point.along = bearing(from, to), along
  if to.is_on_bridge then point.z, point.is_on_bridge = to.z, true end
  return point
end

local function doubles_back(line, route, metres)
  local leg = { { x = route.points[1].x, y = route.points[1].y, along = 0 } }
  for _, point in ipairs(route.points) do extend(leg, point) end
  return #leg < 2 or #line > 1 and distance(point_on(line, line[#line].along - metres), point_on(leg, metres)) < metres
end

-- It swings left and right of one bearing, and so keeps to fresh streets.
local function through_streets(start, length)
  local line, onwards, failures = { { x = start.x, y = start.y, along = 0 } }, chance(0, 360), 0
  for leg = 1, state.by == "car" and 10 or 14 do
    local last = line[#line]
    if last.along > length then break end
    last.heading = #line > 1 and bearing(line[#line - 1], last) or onwards
    local goal = offset(last, onwards + (-1) ^ leg * chance(15, 70), math.max(length * chance(0.15, 0.3), 110))
    local route = city.route(last, goal, state.by)
    if route and route.length < 3 * distance(last, goal) and not doubles_back(line, route, 45) then
      for index = 2, #route.points do extend(line, route.points[index]) end
      failures = 0
    else
      failures = failures + 1
      if failures > 2 then onwards = #line > 1 and last.heading or onwards + 70 end
    end
  end
  return line
end

-- A ring stands at each corner, so that it can be seen from the one before.
local function rings_on(line, from, to, spacing)
  local rings, last = {}, point_on(line, from)
  local function add(along)
    local count = math.ceil((along - last.along) / spacing)
    for number = 1, count do
      local ring = point_on(line, last.along + (along - last.along) * number / count)
      while ring.is_on_bridge and ring.along < line[#line].along do ring = point_on(line, ring.along + 2) end
      rings[#rings + 1] = ring
    end
    last = rings[#rings]
  end
  for _, point in ipairs(line) do
    if point.along > last.along + spacing / 3 and point.along < to - spacing / 3 then
      local turn = bearing(point, point_on(line, point.along + spacing / 4)) - bearing(last, point)
      if math.abs((turn + 180) % 360 - 180) > 40 then add(point.along) end
    end
  end
  if to > last.along then add(to) end
  for _, ring in ipairs(rings) do
    ring.beyond = state.by == "car" and point_on(line, math.min(ring.along + 35, line[#line].along)) or nil
    ring.along = ring.along - from
  end
  return rings
end

local function through_the_air(start, length)
  local onwards, count = chance(0, 360), math.ceil(length / 320)
  local rings, last = {}, start
  for number = 1, count do
    local heading = onwards + (-1) ^ number * chance(5, 55)
    last = offset(last, heading, length / count)
    last.z = city.height(last, 30) + WAYS.air.radius + chance(6, 30)
    last.heading, last.along, rings[number] = heading, length * number / count, last
  end
  start.z, start.heading = city.height(start, 60) + 25, rings[1].heading
  return rings
end

-- Return the front of the grid as a function of how far behind it is, or nil where the streets are too few.
local function lay_out(centre, depth)
  local way, seconds = WAYS[state.by], SECONDS[game.options.length]
  local speed = state.by == "car" and math.min(way.speed, 0.8 * city.vehicles()[1].speed) or way.speed
  local length = seconds * speed
  if state.by == "air" then
    state.rings = through_the_air(centre, length)
    return function(behind)
      local point = offset(centre, centre.heading, -behind)
      return { x = point.x, y = point.y, z = centre.z, heading = centre.heading }
    end
  end
  local start = state.by == "foot" and city.pavement(centre) or city.road(centre)
  local line = start and through_streets(start, depth + length + 40)
  if not line or line[#line].along < depth + length / 2 then return end
  state.rings = rings_on(line, depth, math.min(depth + length, line[#line].along), RING_SECONDS * speed)
  return function(behind) return point_on(line, depth - behind) end
end

local function place(player, at)
  if state.by == "car" then game.drive(player, at) else game.teleport(player, at, state.by == "air") end
end

local function clock(seconds)
  local tenths = math.floor(10 * seconds + 0.5)
  return string.format("%d:%02d.%d", tenths // 600, tenths % 600 // 10, tenths % 10)
end

local function kept(name) return "race." .. state.by .. game.options.length .. "." .. name end

local function put_ring(player, role, number, colour, label)
  local name, ring = role .. player.id, state.rings[number]
  game.remove(name)
  if ring then
    local radius, is_goal = WAYS[state.by].radius, role == "ring"
    game.put(name, { at = ring, radius = radius, colour = colour, label = label, player = player, is_goal = is_goal })
  end
end

local function show_rings(player)
  local number = player.state.passed + 1
  local is_last = number == #state.rings
  put_ring(player, "ring", number, is_last and "#50e070" or "#ffc83c", is_last and "Finish" or "")
  if not player.is_bot then put_ring(player, "after", number + 1, "#6b6448", "") end
end

local function show_card(player)
  local own, best, position = player.state, player.variables[kept("pace")], 1
  for _, other in ipairs(game.players()) do
    if other.state.progress > own.progress then position = position + 1 end
  end
  local lines = { own.time and text("Your time: {time}", { time = clock(own.time) })
    or text("Ring {number} of {count}", { number = own.passed + 1, count = #state.rings }) }
  if #game.players() > 1 then
    lines[#lines + 1] = text("Position {position} of {count}", { position = position, count = #game.players() })
  end
  if best then lines[#lines + 1] = text("At your best pace: {time}", { time = clock(best * state.length) }) end
  game.show(player, { lines = lines, buttons = own.time and {} or { { name = "back", label = "Back to the last ring" } } })
end

function on.start()
  local players = game.players()
  local grid, rows, road
  for _, by in ipairs { game.options.by, "foot", "air" } do
    state.by, rows = by, (#players - 1) // WAYS[by].abreast + 1
    local last = game.options.course == "same" and players[1].variables[kept("course")]
    local course = last or string.format("%.0f %.0f %d", game.centre.x, game.centre.y, math.random(2147483646))
    local x, y, seed = course:match("(%S+) (%S+) (%S+)")
    state.seed = tonumber(seed)
    grid = (by ~= "car" or city.vehicles()[1]) and lay_out({ x = tonumber(x), y = tonumber(y) }, rows * WAYS[by].behind)
    if grid then
      for _, player in ipairs(players) do game.remember(player, kept("course"), course) end
      break
    end
    game.tell(nil, by == "car" and "There is nothing to drive here, so this race is on foot." or "There is no way on foot here, so this race is flown.")
  end
  local way = WAYS[state.by]
  state.length = state.rings[#state.rings].along
  game.allow(nil, { fly = state.by == "air", drive = state.by == "car", travel = false })
  local difficulty = state.by == "car" and city.vehicles()[1].speed / 30 or 1 -- Anybody can drive a cart flat out.
  -- Lots are drawn for the grid, with people ahead of bots.
  for _, player in ipairs(players) do player.state.lot = math.random() + (player.is_bot and 1 or 0) end
  table.sort(players, function(a, b) return a.state.lot < b.state.lot end)
  for index, player in ipairs(players) do
    local row, column = (index - 1) // way.abreast, (index - 1) % way.abreast
    local middle = grid(row * way.behind)
    local aside = (column - (math.min(way.abreast, #players) - 1) / 2) * way.apart
    if state.by == "car" then -- Keep out of the oncoming traffic, where there is room.
      road = column == 0 and city.road(middle) or road
      aside = road.side * way.apart * (0.5 + column * (road.width > 4 * way.apart and 1 or -1))
    end
    local at = offset(middle, middle.heading + 90, aside)
    at.z, at.heading = middle.z, middle.heading
    player.state.start, player.state.passed, player.state.progress = at, 0, -index
    player.state.pace = (way.slowest + (way.fastest - way.slowest) * ((#players + 1 - index) * 0.618 % 1)) ^ difficulty
    place(player, at)
    show_rings(player)
    game.set_score(player, 0)
  end
  for _, player in ipairs(players) do show_card(player) end
  state.splits = {}
  if state.by == "air" then game.after(1, "hint") end
  game.after(0, "standings")
  game.after(3 * SECONDS[game.options.length], "limit")
end

-- Nobody waits long for bots.
local function end_if_all_are_home()
  local has_people = false
  for _, player in ipairs(game.players()) do has_people = has_people or not player.is_bot end
  for _, player in ipairs(game.players()) do
    if not player.state.time and not (player.is_bot and has_people) then return end
  end
  if not state.is_ending then game.after(4, "end") end
  state.is_ending = true
end

local function cross_the_line(player)
  local best, pace = player.variables[kept("pace")], game.time / state.length
  player.state.time, player.state.progress = game.time, 1e6 - game.time
  game.set_score(player, #state.rings, clock(game.time))
  if not best or pace < best then game.remember(player, kept("pace"), pace) end
  local words = best and pace < best and "{time}, a personal best!" or "Finished in {time}"
  game.banner(player, text(words, { time = clock(game.time) }), "good")
  if not state.is_won and #game.players() > 1 then
    state.is_won = true
    game.countdown(GRACE)
    game.tell(nil, text("{name} wins! {seconds} seconds are left.", { name = player, seconds = GRACE }))
  end
  end_if_all_are_home()
end

function on.enter(player, name)
  if name ~= "ring" .. player.id then return end
  local number, best = player.state.passed + 1, player.variables[kept("pace")]
  player.state.passed = number
  show_rings(player)
  if number == #state.rings then return cross_the_line(player) end
  game.set_score(player, number)
  local split = { time = clock(game.time) }
  if state.splits[number] then
    split.gap = string.format("%.1f", game.time - state.splits[number])
    game.tell(player, text("{time}, {gap} s behind the leader", split), "tick")
  elseif best and #game.players() == 1 then
    split.gap = string.format("%+.1f", game.time - best * state.rings[number].along)
    game.tell(player, text("{time}, {gap} s on your best pace", split), "good")
  else
    game.tell(player, #game.players() > 1 and text("{time}, in the lead", split) or split.time, "good")
  end
  state.splits[number] = state.splits[number] or game.time
  if player.is_bot then on.bot(player) end
end

function on.timer(name)
  if name == "hint" then return game.tell(nil, "Hold the key for running to fly five times as fast.") end
  if name == "end" then return game.finish() end
  if name == "limit" then return state.is_won or game.countdown(GRACE) end
  for _, player in ipairs(game.players()) do
    local ring = state.rings[player.state.passed + 1]
    if ring then player.state.progress = 1e4 * player.state.passed - distance(player, ring) end
  end
  for _, player in ipairs(game.players()) do
    if not player.is_bot then show_card(player) end
  end
  game.after(0.5, "standings")
end

function on.press(player) place(player, state.rings[player.state.passed] or player.state.start) end

function on.leave() end_if_all_are_home() end

function on.bot(bot)
  local own = bot.state
  local ring = state.rings[own.passed + 1]
  if not ring or own.aimed_at == own.passed and bot.is_under_way then return end
  own.tries = own.aimed_at == own.passed and own.tries + 1 or 0
  if own.tries > 5 then return place(bot, ring) end -- It has found no way there.
  -- A driver looks through the ring, so as not to brake for it, unless that has missed it.
  local goal = own.aimed_at ~= own.passed and ring.beyond or ring
  own.aimed_at = own.passed
  game.aim(bot, goal, { by = state.by, pace = own.pace * (0.92 + 0.12 * math.random()) })
end
