mode {
  title = "Courier",
  summary = "Fetch and deliver, against the clock.",
  rules = {
    "Go to any parcel, and take it to the place that it names.",
    "Each delivery earns a tip and more time. Quick ones in a row earn more.",
    "Rivals on foot can snatch a parcel with a touch.",
  },
  options = {
    { name = "play", label = "Play", choices = { "rivals", "together" }, labels = { "As rivals", "Together" } },
    { name = "by", label = "Travel", choices = { "foot", "car" }, labels = { "On foot", "By car" } },
  },
  is_joinable = true,
}

local FIRST_SECONDS, LONGEST_SECONDS, SPARE_PARCELS, SAFE_SECONDS, PATIENCE_SECONDS = 90, 285, 2, 5, 40
local CARGO = {
  bakery = text("Warm bread"), cafe = text("Coffee"), restaurant = text("Hot soup"), pizzeria = text("Pizza"),
  butcher = text("Sausages"), greengrocer = text("Apples"), supermarket = text("Groceries"), fishmonger = text("Fresh fish"),
  ice_cream_parlour = text("Ice cream"), sweet_shop = text("Sweets"), wine_shop = text("Wine"), pub = text("A keg"),
  bookshop = text("Books"), library = text("Books"), pharmacy = text("Medicine"), florist = text("Flowers"),
  clothes_shop = text("A new coat"), shoe_shop = text("Boots"), toy_shop = text("A kite"), hardware_shop = text("Nails"),
  music_shop = text("A fiddle"), jeweller = text("A necklace"), launderette = text("Clean shirts"), bank = text("Papers"),
  post_office = text("Letters"), gallery = text("A painting"), oil_shop = text("Olive oil"), potter = text("Jugs"),
  smith = text("Nails"), spice_shop = text("Pepper"),
}

local function somewhere(from, least, most) return offset(from, math.random(360), least + (most - least) * math.random()) end

-- Where the packs have no places, a stop is named after its street.
local function stop_near(point, kinds)
  local found = city.places(point, 12 * state.speed, kinds, 3)
  if kinds and not found[1] then return stop_near(point) end
  local place = found[math.random(math.max(#found, 1))] or city.pavement(point)
  local name = place.name or ""
  return { x = place.x, y = place.y, kind = place.kind, name = name ~= "" and name or city.address(place).street }
end

local function put_stop(name, stop, thing)
  thing.at, thing.radius = stop, state.by == "car" and 8 or 3
  game.put(name, thing)
end

local function offer_a_parcel()
  local shops = {}
  for kind in pairs(CARGO) do shops[#shops + 1] = kind end
  local players = game.players()
  local from = stop_near(somewhere(players[math.random(#players)].state.home, 4 * state.speed, 12 * state.speed), shops)
  local to = stop_near(offset(from, bearing(from, state.centre) + math.random(-80, 80), math.random(9, 22) * state.speed))
  local route = city.route(from, to, state.by)
  local seconds = route and route.length / state.speed or 0
  if seconds < 6 or seconds > 45 then return end
  -- The way's ends are outside the doors, where anybody can get to.
  local first, last = route.points[1], route.points[#route.points]
  from.x, from.y, to.x, to.y, state.count = first.x, first.y, last.x, last.y, state.count + 1
  local name = "parcel" .. state.count
  local job = { from = from, to = to, seconds = seconds, cargo = CARGO[from.kind] or text("A parcel"), tip = math.floor(seconds) }
  job.expires, state.offers[name] = game.time + 60, job
  put_stop(name, from, { shape = "pickup", label = text("{cargo}, tip {tip}", job) })
end

local function withdraw(name)
  state.offers[name] = nil
  game.remove(name)
end

local function offers_by_nearness(player)
  local names = {}
  for name in pairs(state.offers) do names[#names + 1] = name end
  table.sort(names, function(a, b) return distance(player, state.offers[a].from) < distance(player, state.offers[b].from) end)
  return names
end

local function record_name() return "courier." .. state.by .. "." .. game.options.play end

local function earned(player) return game.options.play == "together" and state.total or player.score end

local function show(player)
  local job, lines = player.state.job, {}
  local nearest = not job and state.offers[offers_by_nearness(player)[1] or ""]
  if job then
    put_stop("goal" .. player.id, job.to, { shape = "beacon", colour = "#50e070", label = job.to.name, player = player, is_goal = true })
    local left = math.ceil(job.due - game.time)
    lines = { text("{cargo} for {place}", { cargo = job.cargo, place = job.to }),
      left > 0 and text("Double tip for {seconds} s more", { seconds = left }) or "Late, but still wanted" }
  elseif nearest then
    put_stop("goal" .. player.id, nearest.from, { shape = "beacon", player = player, is_goal = true, is_on_map = false })
    lines = { text("{cargo} to fetch from {place}", { cargo = nearest.cargo, place = nearest.from }) }
  else
    game.remove("goal" .. player.id)
  end
  if game.options.play == "together" then lines[#lines + 1] = text("Tips together: {tips}", { tips = state.total }) end
  local record = player.variables[record_name()]
  if record then lines[#lines + 1] = text("Your record: {tips}", { tips = record }) end
  game.show(player, { lines = lines, buttons = state.by == "car" and { { name = "road", label = "Back to the road" } } or {} })
end

local function carry(player, job)
  player.state.job, player.state.safe_until, player.state.goal = job, game.time + SAFE_SECONDS, nil
  game.mark(player, job and "#ffc83c" or nil)
  game.remove("goal" .. player.id)
  if not player.is_bot then show(player) end
end

local function deliver(player, job)
  local own, is_quick = player.state, game.time <= job.due
  own.streak, own.home = is_quick and own.streak + 1 or 0, job.to
  local tip = job.tip * (is_quick and 2 or 1) + 5 * math.max(own.streak - 1, 0)
  -- All share the clock, and the time earned shrinks, so that even the best run out.
  local gain = 1.7 * job.seconds * (1 - game.time / (1.5 * LONGEST_SECONDS)) / #game.players()
  gain = math.min(math.ceil(gain), LONGEST_SECONDS - state.deadline)
  state.total, state.deadline = state.total + tip, state.deadline + gain
  game.add_score(player, tip)
  game.countdown(math.max(state.deadline - game.time, 0))
  game.banner(player, text("Tip {tip}, and {seconds} s more", { tip = tip, seconds = gain }), "good")
  if own.streak > 1 then game.tell(player, text("{count} quick ones in a row", { count = own.streak })) end
  carry(player, nil)
end

local function set_out(player)
  local own, row = player.state, (player.id - 1) // 2
  own.streak, own.home, own.pace = 0, state.centre, 0.62 + 0.33 * (player.id * 0.618 % 1)
  own.is_sly = player.id % 3 == 0
  if state.by == "foot" then return game.teleport(player, city.pavement(somewhere(state.centre, 0, 10 + player.id))) end
  local road = city.road(offset(state.centre, state.centre.heading, -8 * row)) or state.centre
  local at = offset(road, road.heading + 90, road.side * (player.id % 2 * 3 - 1.5))
  game.drive(player, { x = at.x, y = at.y, heading = road.heading + player.id % 2 * 180 - 180 })
end

function on.start()
  -- Begin by the nearest shops, however far they are.
  local centre = city.places(game.centre, 1000, { "food", "drink" }, 1)[1] or game.centre
  local vehicle = game.options.by == "car" and city.vehicles()[1]
  local road = vehicle and city.road(centre)
  if game.options.by == "car" and not road then game.tell(nil, "There is nothing to drive here, so you deliver on foot.") end
  state.by, state.centre = road and "car" or "foot", road or city.pavement(centre)
  state.speed = road and math.min(16, 0.8 * vehicle.speed) or 7
  state.offers, state.count, state.total, state.deadline = {}, 0, 0, FIRST_SECONDS
  game.allow(nil, { fly = false, drive = state.by == "car", travel = false })
  for _, player in ipairs(game.players()) do set_out(player) end
  for _ = 1, 3 do offer_a_parcel() end
  game.countdown(FIRST_SECONDS)
  for _, player in ipairs(game.players()) do show(player) end
  game.after(0, "cards")
end

function on.join(player)
  if not player.state.home then set_out(player) end
end

function on.tick()
  local wanted = SPARE_PARCELS
  for _, player in ipairs(game.players()) do wanted = wanted + (player.state.job and 0 or 1) end
  for name, job in pairs(state.offers) do
    if game.time > job.expires then withdraw(name) else wanted = wanted - 1 end
  end
  if wanted > 0 and game.players()[1] then offer_a_parcel() end
end

function on.timer()
  for _, player in ipairs(game.players()) do
    local job, nearest = player.state.job, offers_by_nearness(player)[1]
    if job and game.time > job.due + PATIENCE_SECONDS then
      game.tell(player, "Too late. They do not want it any more.", "bad")
      carry(player, nil)
    end
    -- Somebody may stand at a parcel already when their hands come free.
    if not job and nearest and distance(player, state.offers[nearest].from) < 3 then on.enter(player, nearest) end
    if not player.is_bot then show(player) end
  end
  game.after(0.5, "cards")
end

function on.enter(player, name)
  local job, offer = player.state.job, state.offers[name]
  if job and name == "goal" .. player.id and distance(player, job.to) < 20 then
    deliver(player, job)
  elseif offer and not job then
    withdraw(name)
    offer.due = game.time + 1.1 * offer.seconds + 2
    game.tell(player, text("{cargo} for {place}", { cargo = offer.cargo, place = offer.to }), "tick")
    carry(player, offer)
  end
end

function on.touch(one, other)
  if other.state.job then one, other = other, one end
  local job = one.state.job
  if game.options.play ~= "rivals" or not job or other.state.job or game.time < one.state.safe_until then return end
  if game.time < (other.state.safe_until or 0) or other.is_bot and not other.state.is_sly then return end
  game.banner(one, text("{name} has snatched your parcel!", { name = other }), "bad")
  game.tell(other, text("{cargo} for {place}", { cargo = job.cargo, place = job.to }), "good")
  carry(one, nil)
  carry(other, job)
end

function on.press(player) game.drive(player, city.road(player) or state.centre) end

function on.timeout()
  for _, player in ipairs(game.players()) do
    local record = player.variables[record_name()]
    if earned(player) > (record or 0) then
      game.remember(player, record_name(), earned(player))
      game.tell(player, text("A new record: {tips} in tips!", { tips = earned(player) }), "good")
    end
  end
  game.finish()
end

function on.bot(bot)
  local own = bot.state
  if own.job and distance(bot, own.job.to) < 3 then return deliver(bot, own.job) end
  if bot.is_under_way and (own.goal == "delivery" or state.offers[own.goal or ""]) then return end
  if own.job then
    own.goal = "delivery"
    return game.aim(bot, own.job.to, { by = state.by, pace = own.pace })
  end
  -- A bot leaves a parcel to another bot, and to a person on its own side who is nearer.
  for _, name in ipairs(offers_by_nearness(bot)) do
    local from, is_free = state.offers[name].from, true
    for _, other in ipairs(game.players()) do
      local is_ahead = game.options.play == "together" and not other.is_bot and not other.state.job
        and distance(other, from) < distance(bot, from)
      if other ~= bot and (other.state.goal == name or is_ahead) then is_free = false end
    end
    if is_free then
      own.goal = name
      return game.aim(bot, from, { by = state.by, pace = own.pace })
    end
  end
end
