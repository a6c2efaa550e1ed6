mode {
  title = "Tag",
  summary = "One of you is it. Stay out of their reach.",
  rules = {
    "You score a point a second while you are out of doors and not it. A coin is worth 5.",
    "The longer you are it, the further you reach. There is no tagging straight back.",
    "The field shrinks. Stay outside it for 5 seconds, and you are it.",
  },
  options = { { name = "minutes", label = "Minutes", choices = { 2, 3, 5 } } },
  least_players = 3,
  is_joinable = true,
}

local FIRST_RADIUS_M, LAST_RADIUS_M, ROOM_EACH_M = 55, 22, 0.8
local LEAST_REACH_M, MOST_REACH_M, REACH_M_S = 2, 8, 0.25
local WAIT_S, SAFE_S, OUTSIDE_S, COIN_POINTS, PLAYERS_FOR_AN_IT = 2, 7, 5, 5, 8
local RED, GREEN, GOLD = "#ff4030", "#50e080", "#ffc83c"

local function is_it(player) return player.state.it_from_s ~= nil end
local function is_safe(player) return game.time < (player.state.safe_until_s or 0) end
local function is_prey(player) return not is_it(player) and not is_safe(player) end
local function is_outside(point, margin) return distance(point, state.centre) > state.radius - (margin or 0) end

local function reach(player)
  return math.min(LEAST_REACH_M + REACH_M_S * math.max(game.time - player.state.it_from_s, 0), MOST_REACH_M)
end

local function nearest(point, list, is_wanted)
  local best, least = nil, math.huge
  for _, one in ipairs(list) do
    local metres = distance(point, one)
    if metres < least and is_wanted(one) then best, least = one, metres end
  end
  return best, least
end

local function any_spot()
  for _ = 1, 30 do
    local spot = state.spots[math.random(#state.spots)]
    if not is_outside(spot, 4) then return spot end
  end
  return state.centre
end

local function drop_coin(number)
  state.coins[number] = any_spot()
  game.put("coin" .. number, { shape = "pickup", at = state.coins[number], radius = 1.5, colour = GOLD })
end

local function show_card(player)
  local line = text("Run! {name} is it.", { name = nearest(player, game.players(), is_it) or "" })
  if is_it(player) then
    line = text("You are it, and reach {metres} m.", { metres = math.floor(reach(player)) })
  elseif player.state.outside_s then
    line = text("Get back into the field: {seconds}", { seconds = OUTSIDE_S + 1 - player.state.outside_s })
  elseif player.state.is_indoors then
    line = "You score nothing indoors."
  elseif is_safe(player) then
    line = "You are safe for a moment."
  end
  game.show(player, { lines = { line } })
end

local function release(player)
  player.state.it_from_s, player.state.safe_until_s = nil, game.time + SAFE_S
  game.allow(player, { move = true })
  game.mark(player, GREEN)
  game.remove("reach" .. player.id)
end

-- The new one has to wait, so that the others get away.
local function make_it(player, before)
  if before then release(before) end
  player.state.it_from_s, player.state.outside_s = game.time + WAIT_S, nil
  game.allow(player, { move = false })
  game.mark(player, RED)
  game.banner(player, "You are it!", "bad")
  show_card(player)
end

local function fill_its()
  local runners, players = {}, game.players()
  for _, player in ipairs(players) do
    if not is_it(player) then runners[#runners + 1] = player end
  end
  for _ = #players - #runners + 1, math.ceil(#players / PLAYERS_FOR_AN_IT) do
    make_it(table.remove(runners, math.random(#runners)))
  end
end

local function shrink_field()
  local share = math.min(game.time / (50 * game.options.minutes), 1)
  state.radius = FIRST_RADIUS_M + (LAST_RADIUS_M - FIRST_RADIUS_M) * share + ROOM_EACH_M * state.count
  game.put("field", { shape = "zone", at = state.centre, radius = state.radius, colour = "#58b8ff" })
end

local function bring_in(player, spot)
  game.teleport(player, { x = spot.x, y = spot.y, z = spot.z, heading = bearing(spot, state.centre) })
end

function on.start()
  local players = game.players()
  state.centre, state.count, state.spots, state.coins = city.pavement(game.centre), #players, {}, {}
  shrink_field()
  -- These are where coins lie and bots run.
  for index = 1, 80 do
    local spot = city.pavement(offset(state.centre, 137.5 * index, state.radius * index / 80))
    local _, gap = nearest(spot, state.spots, function() return true end)
    if gap > 3 then table.insert(state.spots, spot) end
  end
  game.allow(nil, { fly = false, drive = false, travel = false, photo = false })
  local spots = {}
  for _, spot in ipairs(state.spots) do
    if not is_outside(spot, 12) then table.insert(spots, math.random(#spots + 1), spot) end
  end
  for index, player in ipairs(players) do bring_in(player, spots[1 + index % math.max(#spots, 1)] or state.centre) end
  for number = 1, 2 + #players // 4 do drop_coin(number) end
  fill_its()
  for _, player in ipairs(players) do show_card(player) end
  game.countdown(60 * game.options.minutes)
  game.after(1, "second")
end

function on.tick()
  for _, player in ipairs(game.players()) do
    if is_it(player) and game.time >= player.state.it_from_s then
      game.allow(player, { move = true })
      if player.state.ring_s ~= math.floor(game.time) then
        player.state.ring_s = math.floor(game.time)
        game.put("reach" .. player.id, { shape = "zone", at = player, follows = player, radius = reach(player), colour = RED })
      end
      local caught = nearest(player, game.players(), function(other)
        local is_near = distance(player, other) <= reach(player) and math.abs(player.z - other.z) <= reach(player)
        return is_near and is_prey(other) and city.can_see(player, other)
      end)
      if caught then
        make_it(caught, player)
        game.banner(player, text("You tagged {name}!", { name = caught }), "good")
      end
    end
  end
end

local function score_a_second(player)
  local own = player.state
  own.outside_s = is_outside(player) and (own.outside_s or 0) + 1 or nil
  own.is_indoors = city.room_at(player) ~= nil
  if not is_safe(player) then game.mark(player) end
  if not own.outside_s then
    if not own.is_indoors then game.add_score(player, 1) end
  elseif own.outside_s <= OUTSIDE_S then
    game.banner(player, text("Get back into the field: {seconds}", { seconds = OUTSIDE_S + 1 - own.outside_s }), "tick")
  else
    bring_in(player, any_spot())
    make_it(player, (nearest(player, game.players(), is_it)))
  end
end

function on.timer(name)
  if name ~= "second" then return drop_coin(tonumber(name)) end
  shrink_field()
  for _, player in ipairs(game.players()) do
    if not is_it(player) then score_a_second(player) end
    show_card(player)
  end
  for number, coin in ipairs(state.coins) do
    if coin and is_outside(coin) then drop_coin(number) end
  end
  game.after(math.floor(game.time + 1.25) - game.time, "second") -- a late tick loses no time
end

function on.enter(player, name)
  local number = tonumber(name:match("^coin(%d+)"))
  if not (number and state.coins[number]) or is_it(player) then return end
  state.coins[number] = false
  game.remove(name)
  game.after(3, tostring(number))
  game.add_score(player, COIN_POINTS)
  game.tell(player, text("+{points} for a coin", { points = COIN_POINTS }), "good")
end

function on.join(player)
  release(player)
  bring_in(player, any_spot())
  fill_its()
end

function on.leave(player)
  release(player)
  fill_its()
end

-- A good place to run to is far from whoever is it, and not reached by running past them.
local function refuge(bot, it)
  local best, best_worth = state.centre, -math.huge
  for _, spot in ipairs(state.spots) do
    local lead = (distance(it, spot) - distance(bot, spot)) / math.max(distance(it, bot), 1)
    local worth = 40 * lead + math.min(distance(it, spot), 40) + math.random(6)
    if worth > best_worth and not is_outside(spot, 3) then best, best_worth = spot, worth end
  end
  return best
end

-- Bots are a little slower than people, who have to steer round lamps and trees.
function on.bot(bot)
  if is_it(bot) then
    local prey = nearest(bot, game.players(), function(one) return is_prey(one) and not is_outside(one) end)
    return game.aim(bot, prey or state.centre, { pace = 0.9 })
  end
  local it, gap = nearest(bot, game.players(), is_it)
  local coins = {}
  for _, coin in ipairs(state.coins) do coins[#coins + 1] = coin or nil end
  local coin, way = nearest(bot, coins, function(one) return not it or distance(it, one) > 6 + reach(it) end)
  if it and gap < reach(it) + 18 then
    game.aim(bot, refuge(bot, it), { pace = 0.8 })
  elseif is_outside(bot, 2) then
    game.aim(bot, state.centre, { pace = 0.8 })
  elseif coin and way < 25 then
    game.aim(bot, coin, { pace = 0.6 })
  elseif not bot.is_under_way then
    game.aim(bot, any_spot(), { pace = 0.45 })
  end
end
