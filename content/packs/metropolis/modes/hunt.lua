mode {
  title = "Postcard Hunt",
  summary = "Find where each postcard was taken.",
  rules = {
    "You get a picture of a place a few streets away.",
    "Find where it was taken, to within 12 metres.",
    "The sooner you do, the more points you get.",
    "Your guide has hints, for 120 points each. Flying halves your points.",
  },
  options = {
    { name = "postcards", label = "Postcards", choices = { 1, 3, 5, 8 }, default = 5 },
    { name = "warmth", label = "Warmer and colder", choices = { "on", "off" }, labels = { "On", "Off" } },
  },
  is_joinable = true,
}

local FOUND_M, LEVEL_M, WARMTH_STEP_M, HOT_M = 12, 4, 20, 45
local HINTS, HINT_POINTS, FIRST_POINTS, RECORD_POSTCARDS = 3, 120, 200, 5
local ROUND_S, AFTER_A_FIND_S, WAIT_FOR_BOTS_S = 600, 90, 20
local ANSWER_S = 10
local WAYS = {
  "It is {distance} m north of where you stood on {street}.",
  "It is {distance} m north-east of where you stood on {street}.",
  "It is {distance} m east of where you stood on {street}.",
  "It is {distance} m south-east of where you stood on {street}.",
  "It is {distance} m south of where you stood on {street}.",
  "It is {distance} m south-west of where you stood on {street}.",
  "It is {distance} m west of where you stood on {street}.",
  "It is {distance} m north-west of where you stood on {street}.",
}

local function is_clear(point, others, metres)
  for _, other in ipairs(others) do
    if distance(point, other) <= metres then return false end
  end
  return true
end

-- The best of nine views round the last place. Somewhere new counts for more than any view.
local function choose_place()
  local draw, best, best_worth = state.draws[state.round], nil, -math.huge
  for index = 1, 9 do
    local metres = 220 + 160 * ((draw + 0.618 * index) % 1)
    local view = city.view(offset(state.been[#state.been], 40 * (index + draw), metres))
    local is_new = (view.from_finds or math.huge) > 60 and is_clear(view, state.last_hunts, 60)
    local worth = view.worth + (is_new and 2000 or 0) + (is_clear(view, state.been, 150) and 1000 or 0)
    if worth > best_worth then best, best_worth = view, worth end
  end
  return best
end

local function is_seeking(player) return state.is_on and not player.state.search.points end

local function worth(player)
  local search = player.state.search
  local points = math.max(1000 - math.floor(1.5 * (game.time - state.began_s)), 450)
  if #game.players() > 1 and not state.is_found then points = points + FIRST_POINTS end
  return (points - HINT_POINTS * search.hints) // (search.has_flown and 2 or 1)
end

local function card(lines, buttons)
  local title = text("Postcard {number} of {total}", { number = state.round, total = game.options.postcards })
  return { title = title, lines = lines, buttons = buttons, picture = state.place, map = not state.is_on and state.place or nil }
end

local function show(player)
  if player.is_bot then return end
  local search, lines, buttons = player.state.search, {}, {}
  if is_seeking(player) then
    lines = { text("Worth {points} points", { points = worth(player) }), search.warmth }
    buttons = {
      search.hints < HINTS and { name = "hint", label = text("Hint, for {points}", { points = HINT_POINTS }) }
        or { name = "lead", label = "Lead me again" },
      { name = "skip", label = "Skip this one" },
    }
  else
    lines = { state.is_on and "Waiting for the others" or text("That one was on {street}", state.address) }
    if search.points > 0 then lines[2] = text("You scored {points}", { points = search.points }) end
  end
  if state.is_on then table.move(search.notes, 1, #search.notes, #lines + 1, lines) end
  game.show(player, card(lines, buttons))
end

local function begin_search(player)
  player.state.search = { round = state.round, hints = 0, notes = {}, metres = distance(player, state.place) }
  if not state.is_on then player.state.search.points = 0 end
  show(player)
end

local function begin_round()
  state.round, state.began_s, state.is_on, state.is_found = state.round + 1, game.time, true, false
  state.place = choose_place()
  state.address, state.been[#state.been + 1] = { street = city.address(state.place).street }, state.place
  game.remove("answer")
  game.countdown(ROUND_S)
  game.show(nil, card({ "Where was this taken?" }))
  if state.round > 1 then game.banner(nil, card().title, "tick") end
  for _, player in ipairs(game.players()) do
    begin_search(player)
    if not player.is_bot then
      game.remember(player, "hunt.x" .. state.round, state.place.x)
      game.remember(player, "hunt.y" .. state.round, state.place.y)
    end
  end
end

local function end_search(player, points)
  player.state.search.points = points
  game.guide_event(player, points > 0 and "postcard_found" or "postcard_missed")
  if player.is_bot then game.aim(player, nil) end
  show(player)
end

local function end_round()
  state.is_on = false
  game.hide(nil, false)
  game.put("answer", { shape = "beacon", at = state.place, label = state.address.street })
  game.countdown(ANSWER_S)
  game.show(nil, card({ text("That one was on {street}", state.address) }))
  for _, player in ipairs(game.players()) do
    if player.state.search.points then show(player) else end_search(player, 0) end
    -- A longer hunt would set a record that the usual one could never beat.
    if state.round == math.min(game.options.postcards, RECORD_POSTCARDS) then
      game.note_score(player, "Postcard Hunt", player.score)
    end
  end
end

local function find(player)
  local points = worth(player)
  state.is_found = true
  game.add_score(player, points)
  game.note_find(player, state.place, points)
  game.hide(player) -- or the map would show the others where to go
  game.banner(player, text("Found it! +{points}", { points = points }), "good")
  for _, other in ipairs(game.players()) do
    if other ~= player then game.tell(other, text("{name} has found it!", { name = player }), "tick") end
  end
  end_search(player, points)
end

local function feel_warmth(player)
  local search, metres = player.state.search, distance(player, state.place)
  if math.abs(metres - search.metres) < WARMTH_STEP_M then return end
  local is_nearer = metres < search.metres
  local warmth = not is_nearer and "Colder" or metres < HOT_M and "Hot!" or "Warmer"
  if warmth ~= search.warmth then game.tell(player, warmth, is_nearer and "good" or "bad") end
  search.metres, search.warmth = metres, warmth
end

local function give_hint(player)
  local search = player.state.search
  search.hints = search.hints + 1
  if search.hints == 1 then
    local way = WAYS[math.floor(bearing(player, state.place) / 45 + 0.5) % 8 + 1]
    local metres = 10 * math.floor(distance(player, state.place) / 10 + 0.5)
    search.notes[1] = text(way, { distance = metres, street = city.address(player).street })
  else
    search.notes[search.hints] = search.hints == 2 and text("It is on {street}.", state.address) or "Your guide knows the way."
  end
  game.guide_event(player, "hint_" .. search.hints, state.place)
  show(player)
end

function on.start()
  -- A hunt is the same from anywhere in one square, however many play.
  state.been = { { x = 256 * math.floor(game.centre.x / 256 + 0.5), y = 256 * math.floor(game.centre.y / 256 + 0.5) } }
  state.round, state.draws, state.last_hunts = 0, {}, {}
  for round = 1, game.options.postcards do state.draws[round] = math.random() end
  for _, player in ipairs(game.players()) do
    for round = 1, 8 do
      local x, y = player.variables["hunt.x" .. round], player.variables["hunt.y" .. round]
      if x and y then table.insert(state.last_hunts, { x = x, y = y }) end
    end
  end
  begin_round()
  game.after(1, "cards")
end

function on.tick()
  if not state.is_on then return end
  local seekers, people, people_seeking = 0, 0, 0
  for _, player in ipairs(game.players()) do
    if is_seeking(player) then
      if player.is_flying then
        player.state.search.has_flown = true
      elseif distance(player, state.place) <= FOUND_M and math.abs(player.z - state.place.z) <= LEVEL_M then
        find(player)
      end
    end
    if is_seeking(player) then seekers = seekers + 1 end
    if not player.is_bot then people = people + 1 end
    if not player.is_bot and is_seeking(player) then
      people_seeking = people_seeking + 1
      if game.options.warmth == "on" then feel_warmth(player) end
    end
  end
  local most_s = people > 0 and people_seeking == 0 and WAIT_FOR_BOTS_S or state.is_found and AFTER_A_FIND_S
  if seekers == 0 then
    end_round()
  elseif most_s and game.time_left and game.time_left > most_s then
    game.countdown(most_s)
  end
end

function on.timeout()
  if state.is_on then
    end_round()
  elseif state.round < game.options.postcards then
    begin_round()
  else
    game.guide_event(nil, "hunt_over")
    game.finish()
  end
end

function on.timer()
  for _, player in ipairs(game.players()) do show(player) end
  game.after(1, "cards")
end

function on.press(player, name)
  if not is_seeking(player) then return end
  if name == "skip" then
    end_search(player, 0)
  elseif player.state.search.hints < HINTS then
    give_hint(player)
  else
    game.guide_event(player, "hint_" .. HINTS, state.place)
  end
end

function on.travel(player) player.state.search.has_flown = true end

-- The round is lost, or coming back would forget hints and flights.
function on.leave(player) player.state.search.points = player.state.search.points or 0 end

function on.join(player)
  local search = player.state.search
  if search and search.round == state.round then show(player) else begin_search(player) end
end

-- A bot tries one street after another. The better it is, and the more hints it has bought, the
-- nearer each guess is to the right way.
function on.bot(bot)
  if not is_seeking(bot) or bot.is_under_way then return end
  local skill = (state.draws[1] + 0.618 * bot.id) % 1 -- which spreads them evenly
  local search, metres = bot.state.search, distance(bot, state.place)
  local goal = state.place
  local is_overdue = game.time - state.began_s > (35 + 30 * skill) * (search.hints + 1)
  if search.hints < HINTS and (is_overdue or state.is_found) then
    search.hints = search.hints + 1
  end
  if search.hints < HINTS and metres > 50 + 30 * skill then
    local error_deg = (2 * math.random() - 1) * (120 - 60 * skill) / (search.hints + 1)
    goal = city.pavement(offset(bot, bearing(bot, goal) + error_deg, math.random(50, 90)))
  end
  game.aim(bot, goal, { pace = state.is_found and 1 or 0.65 + 0.25 * skill })
end
