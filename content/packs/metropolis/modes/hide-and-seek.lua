mode {
  title = "Hide and seek",
  summary = "Hide anywhere in the neighbourhood, indoors or out.",
  rules = {
    "Hiders score a point a second, two with a seeker close, and 30 more if never found.",
    "A seeker finds whoever they see within 5 metres. An early find is worth more.",
    "Whoever is found, or leaves the field, seeks too.",
    "Seekers are told warmer and colder, later the building, and then the floor.",
  },
  options = {
    { name = "minutes", label = "Minutes", choices = { 2, 3, 5 }, default = 3 },
    { name = "hiding", label = "Seconds to hide", choices = { 30, 45, 60 } },
  },
  least_players = 3,
  is_joinable = true,
}

local LEAST_RADIUS_M, MOST_RADIUS_M, LEAST_BUILDINGS = 50, 110, 8
local FOUND_M, CLOSE_M, SIGHT_M = 5, 12, 40
local OUTSIDE_S, LEAST_POINTS, UNFOUND_POINTS, PLAYERS_FOR_A_SEEKER = 8, 20, 30, 8
local RED, GOLD, VIOLET = "#ff4030", "#ffc83c", "#b060ff"
-- Each is how near the nearest hider is, at most.
local WARMTH = {
  { metres = 8, word = "Burning hot" }, { metres = 16, word = "Hot" }, { metres = 28, word = "Warm" },
  { metres = 45, word = "Cold" }, { metres = math.huge, word = "Freezing" },
}
-- Each comes when a share of the time to seek has gone.
local FLOOR, EXACT = 2, 3
local CLUES = {
  { share = 0.25, news = "Beacons show the hiders' buildings." },
  { share = 0.5, news = "Beacons show the hiders' floors." },
  { share = 0.75, news = "Beacons show just where the hiders are." },
}

local function is_seeker(player) return player.state.is_seeker end
local function apart(a, b) return math.sqrt(distance(a, b) ^ 2 + (a.z - b.z) ^ 2) end
local function is_inside(point, margin) return distance(point, state.centre) <= state.radius - (margin or 0) end
local function point_of(player) return { x = player.x, y = player.y, z = player.z } end
local function any(list) return list[math.random(math.max(#list, 1))] end

local function filter(list, is_wanted)
  local kept = {}
  for _, one in ipairs(list) do
    if is_wanted(one) then kept[#kept + 1] = one end
  end
  return kept
end

local function seekers() return filter(game.players(), is_seeker) end
local function hiders() return filter(game.players(), function(one) return not is_seeker(one) end) end

local function nearest(point, list)
  local best, least = nil, math.huge
  for _, one in ipairs(list) do
    if apart(point, one) < least then best, least = one, apart(point, one) end
  end
  return best, least
end

local function is_hunted(hider) return select(2, nearest(hider, seekers())) < CLOSE_M end

local function make_seeker(player)
  player.state.is_seeker = true
  game.hide(player, false)
  game.mark(player, RED)
  game.allow(player, { move = state.is_seeking, look = state.is_seeking })
end

local function check_sides()
  if #hiders() == 0 then return game.finish() end
  if #seekers() == 0 then make_seeker(any(hiders())) end
end

-- A clue holds no more than people are shown, since bots go by it too.
local function clue_to(hider)
  local room = city.room_at(hider)
  local clue = point_of(hider)
  clue.label = text("Out of doors")
  if room then
    clue.building, clue.label = room.building, text("In the golden building")
    if state.stage >= FLOOR then
      clue.floor = room.floor
      clue.label = room.floor == 0 and text("Ground floor") or text("Floor {floor}", { floor = room.floor })
    end
  elseif hider.z > city.pavement(hider).z + 5 then
    clue.label = text("High up")
  end
  if state.stage < EXACT then
    local at = room and room.building.front or offset(hider, hider.state.blur, 12 / state.stage)
    clue.x, clue.y, clue.z = at.x, at.y, at.z or hider.z
  end
  return clue
end

local function give_clues()
  for _, clue in ipairs(state.clues) do
    if clue.building then game.paint(clue.building) end
  end
  local before = #state.clues
  state.clues = {}
  for number, hider in ipairs(state.stage > 0 and hiders() or {}) do
    local clue = clue_to(hider)
    state.clues[number] = clue
    game.put("clue" .. number, { shape = "beacon", at = clue, radius = 1, colour = VIOLET, label = clue.label })
    if clue.building then game.paint(clue.building, GOLD) end
  end
  for number = #state.clues + 1, before do game.remove("clue" .. number) end
end

local function show_seeker(seeker, hidden)
  local own, _, metres = seeker.state, nearest(seeker, hidden)
  local lines = { text("Still hidden: {count}", { count = #hidden }) }
  if not state.is_seeking then
    lines[2] = "You seek. Wait while the others hide."
  else
    own.warmth = 1
    while metres > WARMTH[own.warmth].metres do own.warmth = own.warmth + 1 end
    local word, change = text(WARMTH[own.warmth].word), metres - (own.metres or metres)
    lines[2] = change < -1 and text("{warmth}, and getting warmer", { warmth = word })
      or change > 1 and text("{warmth}, and getting colder", { warmth = word }) or word
    local clue, here = nearest(seeker, state.clues), point_of(seeker)
    own.trend = math.abs(change) > 1 and { is_warmer = change < 0, from = own.read_at, to = here }
    own.metres, own.read_at = metres, here
    lines[3] = clue and text("Nearest beacon: {clue}", { clue = clue.label })
  end
  game.show(seeker, { lines = lines })
end

local function show_hider(hider, hidden)
  local line = not is_inside(hider) and "You are outside the field."
    or not state.is_seeking and "Hide! You can go into any building."
    or is_hunted(hider) and "A seeker is close: double points!" or "Stay hidden."
  local clue = CLUES[state.stage]
  game.show(hider, { lines = { text("Still hidden: {count}", { count = #hidden }), line, clue and clue.news } })
end

local function show_cards()
  local hidden = hiders()
  for _, seeker in ipairs(#hidden > 0 and seekers() or {}) do show_seeker(seeker, hidden) end
  for _, hider in ipairs(hidden) do show_hider(hider, hidden) end
end

-- It is wider where buildings are few, as in a park or among towers.
local function choose_field(count)
  local first = city.buildings(game.centre, 300)[1]
  state.centre = city.pavement(first and first.front or game.centre)
  local near = city.buildings(state.centre, MOST_RADIUS_M)
  local last = near[math.min(LEAST_BUILDINGS, #near)] or state.centre
  state.radius = math.min(math.max(distance(last, state.centre), LEAST_RADIUS_M), MOST_RADIUS_M) + count
end

function on.start()
  local players = game.players()
  choose_field(#players)
  state.clues, state.stage, state.is_seeking = {}, 0, false
  game.put("field", { shape = "zone", at = state.centre, radius = state.radius, colour = "#58b8ff" })
  game.allow(nil, { fly = false, drive = false, travel = false, photo = false })
  game.hide(nil)
  for index, player in ipairs(players) do
    player.state.blur = math.random(360)
    game.teleport(player, city.pavement(offset(state.centre, 137.5 * index, 4 * math.sqrt(index))))
  end
  for _ = 1, math.ceil(#players / PLAYERS_FOR_A_SEEKER) do make_seeker(any(hiders())) end
  show_cards()
  game.countdown(game.options.hiding)
  game.after(1, "second")
end

function on.timeout()
  if state.is_seeking then
    for _, hider in ipairs(hiders()) do game.add_score(hider, UNFOUND_POINTS) end
    return game.finish()
  end
  state.is_seeking, state.end_s = true, game.time + 60 * game.options.minutes
  for _, seeker in ipairs(seekers()) do make_seeker(seeker) end
  game.banner(nil, "Ready or not, here they come!", "good")
  game.countdown(60 * game.options.minutes)
  for stage, clue in ipairs(CLUES) do game.after(clue.share * 60 * game.options.minutes, tostring(stage)) end
end

local function keep_inside(hider)
  local own = hider.state
  own.outside_s = state.is_seeking and not is_inside(hider) and (own.outside_s or 0) + 1 or nil
  if own.outside_s and own.outside_s > OUTSIDE_S then
    make_seeker(hider)
    game.banner(hider, "You left the field, so you seek.", "bad")
  elseif own.outside_s then
    game.banner(hider, text("Get back into the field: {seconds}", { seconds = OUTSIDE_S + 1 - own.outside_s }), "tick")
  end
  return not own.outside_s
end

function on.timer(name)
  if name ~= "second" then
    state.stage = tonumber(name)
    give_clues()
    return game.banner(nil, CLUES[state.stage].news, "tick")
  end
  for _, hider in ipairs(hiders()) do
    if keep_inside(hider) and state.is_seeking then game.add_score(hider, is_hunted(hider) and 2 or 1) end
  end
  check_sides()
  give_clues()
  show_cards()
  game.after(math.floor(game.time + 1.25) - game.time, "second") -- a late tick loses no time
end

function on.tick()
  local seeking = state.is_seeking and seekers()
  for _, hider in ipairs(seeking and hiders() or {}) do
    local finder = nearest(hider, filter(seeking, function(one)
      return apart(one, hider) <= FOUND_M and city.can_see(one, hider)
    end))
    if finder then
      local points = LEAST_POINTS + math.max(state.end_s - game.time, 0) // 2.5
      make_seeker(hider)
      game.add_score(finder, points)
      game.tell(nil, text("{seeker} found {hider}.", { seeker = finder, hider = hider }))
      game.banner(finder, text("Found! +{points}", { points = points }), "good")
      game.banner(hider, "You were found. Now you seek too!", "bad")
      check_sides()
    end
  end
end

function on.join(player)
  make_seeker(player)
  game.teleport(player, state.centre)
end

function on.leave(player)
  make_seeker(player)
  check_sides()
end

-- Bots. Their searches are not in `state`: after a restart they think again.
local buildings, planned_s, plans, searched = nil, nil, {}, {}

-- One bot a tick asks about the city, so that a crowd of them stays within the budget.
local function may_plan()
  if planned_s == game.time then return false end
  buildings = buildings or filter(city.buildings(state.centre, state.radius), function(one) return is_inside(one.front, 5) end)
  planned_s = game.time
  return true
end

local function rooms_of(building, floor)
  return filter(building and city.rooms(building, floor) or {}, function(room) return is_inside(room, 2) end)
end

local function any_pavement()
  local spot = city.pavement(offset(state.centre, math.random(360), math.random() * (state.radius - 10)))
  return is_inside(spot, 3) and spot or state.centre
end

local function hide(bot)
  if not bot.state.den and may_plan() then
    local building = any(buildings)
    local way = building and city.route(bot, building.front)
    local is_good = way and way.length > 30 - 5 * game.time and way.length < 5.5 * (game.time_left or 0)
    bot.state.den = is_good and any(rooms_of(building, math.random(0, 3))) or game.time > 15 and any_pavement()
  end
  game.aim(bot, bot.state.den or nil)
end

-- Seekers take the floors of a building in turn, and begin again at the bottom.
local function next_floor(building)
  local key = building.x .. "," .. building.y
  local floor = searched[key] or 0
  local rooms = rooms_of(building, floor)
  searched[key] = rooms[1] and rooms[1].floor == floor and floor < 5 and floor + 1 or 0
  return rooms
end

local function places_to_search(bot)
  local clue = math.random() < 0.8 and nearest(bot, state.clues) or any(state.clues)
  if clue and state.stage == EXACT then return { clue } end
  if clue and clue.floor then return rooms_of(clue.building, clue.floor) end
  if clue and clue.building then return next_floor(clue.building) end
  if clue then
    local near = offset(clue, math.random(360), 12 / state.stage)
    return { clue, { x = near.x, y = near.y, z = clue.z } }
  end
  if bot.state.warmth > 3 or #buildings == 0 then return { any_pavement() } end
  local near = filter(buildings, function(one) return distance(bot, one) < WARMTH[bot.state.warmth].metres + 8 end)
  return next_floor(any(near) or nearest(bot, buildings))
end

-- Bots heed warmer and colder only once they know the floor, or no hider would last.
local function is_worth_a_look(bot, point)
  local own = bot.state
  local trend = state.stage == FLOOR and own.trend
  if trend and (apart(trend.to, point) < apart(trend.from, point)) ~= trend.is_warmer then return false end
  return own.warmth == 1 or apart(own.read_at, point) > WARMTH[own.warmth - 1].metres
end

-- A bot knows what a person would: whom it sees, its card's warmth, and the beacons.
local function seek(bot)
  local hider, metres = nearest(bot, hiders())
  if metres < SIGHT_M and city.can_see(bot, hider) then
    plans[bot.id] = { point_of(hider) }
    return game.aim(bot, hider)
  end
  local plan = plans[bot.id] or {}
  if plan.goal and bot.is_under_way and plan.stage == state.stage and is_worth_a_look(bot, plan.goal) then return end
  local left = filter(plan, function(one) return one ~= plan.goal and is_worth_a_look(bot, one) end)
  if #left == 0 or plan.stage ~= state.stage then
    if not may_plan() then return end
    left = places_to_search(bot)
  end
  left.goal, left.stage, plans[bot.id] = nearest(bot, left), state.stage, left
  game.aim(bot, left.goal)
end

function on.bot(bot)
  if not is_seeker(bot) then
    hide(bot)
  elseif state.is_seeking and bot.state.warmth then
    seek(bot)
  end
end
