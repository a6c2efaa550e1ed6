local REACH = 20

mode {
  title = "Paint war",
  summary = "Two teams paint a neighbourhood, house by house.",
  rules = {
    "Go up to a grey building and paint it. Painting over the other team takes twice the paint, unless they lead.",
    "Refill at your base, or at a depot that your team holds.",
    "A building counts 1 and a depot 5. The team that holds more at the end wins.",
    "Stand by a building to guard it: it takes more attackers than guards.",
  },
  options = { { name = "minutes", label = "Minutes", choices = { 2, 3, 4 }, default = 3 } },
  teams = { { name = "Orange", colour = "#ff7a1a" }, { name = "Blue", colour = "#2f7dff" } },
  least_players = 4,
  is_joinable = true,
  paint_reach = REACH,
}

local COLOURS, GREY = { "#ff7a1a", "#2f7dff" }, "#c8c8c8"
local FULL, GUARD, REFILL = 8, 10, 6 -- coats in a can, and metres
local STROKE_SECONDS, WET_SECONDS, DEPOT_WORTH = 0.8, 6, 5

local function nearest(list, point, is_wanted)
  local best, least = nil, math.huge
  for _, one in ipairs(list) do
    local metres = distance(one, point)
    if metres < least and (not is_wanted or is_wanted(one)) then best, least = one, metres end
  end
  return best
end

local function show_depot(house)
  local colour = COLOURS[house.team] or "#ffffff"
  game.put("depot" .. house.number, { shape = "beacon", at = house, radius = REFILL, colour = colour, label = "Depot" })
end

local function refill_for(player)
  local spots = { state.bases[player.team] }
  for _, number in ipairs(state.depots) do
    if state.houses[number].team == player.team then spots[#spots + 1] = state.houses[number] end
  end
  return nearest(spots, player)
end

local function show(player)
  if player.is_bot then return end
  local coats, name = player.state.coats, "refill" .. player.id
  local lines = { text("Paint: {coats} of {full}", { coats = coats, full = FULL }) }
  game.remove(name)
  if coats < 2 then
    lines[2] = "Refill at your base, or at a depot of yours."
    game.put(name, { at = refill_for(player), radius = 1, colour = COLOURS[player.team], player = player, is_goal = true })
  end
  game.show(player, { lines = lines })
end

local function enlist(player)
  local base = state.bases[player.team]
  local is_facing_out = math.cos(math.rad(bearing(base, state.centre) - base.heading)) < 0
  local heading = base.heading + (is_facing_out and 180 or 0)
  local at = offset(base, heading, 2 - (player.id - 1) // 2 % 6)
  player.state.coats, player.state.ready = FULL, 0
  player.state.skill = (player.id - 1) // 2 * 0.618 % 1 -- alike for both teams
  game.teleport(player, { x = at.x, y = at.y, heading = heading })
  show(player)
end

-- The field is the nearest buildings: more of them for more players.
local function choose_houses(wanted)
  local found = {}
  for _, radius in ipairs { 70, 100, 130, 200, 300 } do
    if #found < (radius < 200 and wanted or 20) then found = city.buildings(state.centre, radius) end
  end
  state.houses, state.numbers, state.radius = {}, {}, 40
  for number = 1, math.min(#found, wanted) do
    local one = found[number]
    state.houses[number] = { x = one.front.x, y = one.front.y, middle = { x = one.x, y = one.y }, number = number, team = 0, dry = 0 }
    state.numbers[one.id], state.radius = number, math.max(state.radius, distance(one.front, state.centre))
    game.paint(one, GREY)
  end
end

function on.start()
  state.centre = city.pavement(city.buildings(game.centre, 60)[1] or city.buildings(game.centre, 400)[1] or game.centre)
  choose_houses(math.min(50 + 8 * #game.players(), 240))
  game.put("field", { shape = "zone", at = state.centre, radius = state.radius + 10, colour = "#ffffff" })
  -- The bases face each other where both have most to paint, and the depots lie on the line between the halves.
  local axis, best = 0, -1
  for heading = 0, 165, 15 do
    local counts = { 0, 0 }
    for _, house in ipairs(state.houses) do
      for team = 1, 2 do
        local is_near = distance(house, offset(state.centre, heading + 180 * team, 0.75 * state.radius)) < 0.6 * state.radius
        if is_near then counts[team] = counts[team] + 1 end
      end
    end
    local merit = 2 * math.min(counts[1], counts[2]) - math.max(counts[1], counts[2])
    if heading == 0 or merit > best then axis, best = heading, merit end
  end
  state.bases, state.depots, state.held = {}, {}, { 0, 0 }
  for team = 1, 2 do
    local base = city.pavement(offset(state.centre, axis + 180 * team, 0.75 * state.radius))
    state.bases[team] = base
    game.put("base" .. team, { shape = "beacon", at = base, radius = REFILL, colour = COLOURS[team], label = "Base" })
  end
  local across = bearing(state.bases[1], state.bases[2])
  local middle = offset(state.bases[1], across, distance(state.bases[1], state.bases[2]) / 2)
  for side = -1, 1 do
    local spot = city.pavement(offset(middle, across + 90, 0.6 * side * state.radius))
    local house = nearest(state.houses, spot, function(one) return not one.is_depot end)
    if house then
      house.is_depot, state.depots[#state.depots + 1] = true, house.number
      show_depot(house)
    end
  end
  game.allow(nil, { fly = false, drive = false, travel = false })
  for _, player in ipairs(game.players()) do enlist(player) end
  game.countdown(60 * game.options.minutes)
  game.after(60 * game.options.minutes - 30, "last")
end

function on.join(player)
  if not player.state.coats then enlist(player) end
end

-- The team that is behind paints over the other more cheaply, which keeps a match close.
local function cost_of(house)
  return (house.team == 0 or state.held[house.team] > state.held[3 - house.team]) and 1 or 2
end

local function is_guarded(house, player)
  local lead = 1
  for _, other in ipairs(game.players()) do
    if other ~= player and distance(other, house) < GUARD then lead = lead + (other.team == player.team and 1 or -1) end
  end
  return house.team ~= 0 and lead <= 0
end

local function objection(player, house)
  if not house then return text("That one is outside the field.") end
  if house.team == player.team then return text("That one is yours already.") end
  if player.state.coats < cost_of(house) then return text("Not enough paint. Go and refill.") end
  if game.time < house.dry then return text("The paint is still wet.") end
  if is_guarded(house, player) then return text("It is guarded. Bring a friend.") end
end

local function score(player, points)
  game.add_score(player, points)
  state.held[player.team] = state.held[player.team] + points
end

local function claim(player, house)
  local worth = house.is_depot and DEPOT_WORTH or 1
  player.state.coats = player.state.coats - cost_of(house)
  if house.painter then score(house.painter, -worth) end
  score(player, worth)
  house.team, house.painter, house.dry = player.team, player, game.time + WET_SECONDS
  game.paint(house.middle, COLOURS[player.team])
  show(player)
  if not house.is_depot then return game.tell(player, "+1", "tick") end
  show_depot(house)
  for _, other in ipairs(game.players()) do
    game.tell(other, text("{name} has taken a depot", { name = player }), other.team == player.team and "good" or "bad")
    show(other)
  end
end

function on.paint(player, building)
  if game.time < player.state.ready then return end
  player.state.ready = game.time + STROKE_SECONDS
  local house, is_near = state.houses[state.numbers[building.id] or 0], false
  for _, near in ipairs(city.buildings(player, REACH)) do is_near = is_near or near.id == building.id end
  local words = objection(player, house) or not is_near and text("Too far. Go closer.")
  if words then game.tell(player, words, "bad") else claim(player, house) end
end

function on.tick()
  for _, player in ipairs(game.players()) do
    if player.state.coats < FULL and distance(player, refill_for(player)) < REFILL then
      player.state.coats = FULL
      game.tell(player, "Refilled", "good")
      show(player)
    end
  end
end

function on.timer() game.banner(nil, "30 seconds left!", "tick") end

-- A bot goes for what is near and worth most, and leaves to its friends what they are after.
local function choose_target(bot)
  local taken, best, least = {}, nil, math.huge
  for _, friend in ipairs(game.players(bot.team)) do taken[friend.state.target or 0] = true end
  for number, house in ipairs(state.houses) do
    if house.team ~= bot.team and cost_of(house) <= bot.state.coats and game.time >= house.dry then
      local effort = (distance(bot, house) + 15 + 25 * math.random()) / (house.is_depot and 3 or 1) + (taken[number] and 40 or 0)
      if effort < least and number ~= bot.state.given_up and not house.is_out_of_reach then best, least = house, effort end
    end
  end
  return best
end

function on.bot(bot)
  local own = bot.state
  local house = state.houses[own.target or 0]
  if house and house.team ~= bot.team then
    if distance(bot, house) > GUARD then
      if bot.is_under_way then return end
      house.is_out_of_reach = true
    else
      own.aimed = own.aimed or game.time + 2.2 - 1.4 * own.skill -- It takes a moment, as a person does.
      game.aim(bot, nil)
      if game.time < own.aimed then return end
      if objection(bot, house) then own.given_up = own.target else claim(bot, house) end
    end
  elseif not house and bot.is_under_way and own.coats < FULL then
    return
  end
  house = choose_target(bot)
  own.target, own.aimed = house and house.number, nil
  if not house or distance(bot, house) > GUARD then game.aim(bot, house or refill_for(bot), { pace = 0.65 + 0.3 * own.skill }) end
end
