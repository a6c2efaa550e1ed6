mode {
  title = "Tag",
  summary = "One of you is it. Stay away from them.",
  rules = { "You score a point for each second that you are not it.", "Touch somebody to pass it on." },
  options = { { name = "minutes", label = "Minutes", choices = { 2, 3, 5 } } },
  least_players = 3,
  is_joinable = true,
}

local RADIUS = 80

local function make_it(player)
  if state.it then game.mark(state.it) end
  state.it, state.safe_until = player, game.time + 3
  game.mark(player, "#ff4030")
  game.banner(player, "You are it!", "bad")
  game.show(nil, { lines = { text("{name} is it", { name = player }) } })
end

function on.start()
  state.centre = city.pavement(game.centre)
  game.put("field", { shape = "zone", at = state.centre, radius = RADIUS })
  game.allow(nil, { fly = false, drive = false, travel = false })
  local players = game.players()
  for index, player in ipairs(players) do
    game.teleport(player, city.pavement(offset(state.centre, 360 * index / #players, 30)))
  end
  make_it(players[math.random(#players)])
  game.countdown(60 * game.options.minutes)
  game.after(1, "second")
end

function on.timer()
  for _, player in ipairs(game.players()) do
    if player ~= state.it and distance(player, state.centre) < RADIUS then game.add_score(player, 1) end
  end
  game.after(1, "second")
end

function on.touch(one, other)
  if game.time < state.safe_until then return end
  if one == state.it then make_it(other) elseif other == state.it then make_it(one) end
end

function on.leave(player)
  if player == state.it and game.players()[1] then make_it(game.players()[1]) end
end

function on.bot(bot)
  if bot == state.it then
    local others = game.players()
    table.sort(others, function(a, b) return distance(bot, a) < distance(bot, b) end)
    game.aim(bot, others[1] == bot and others[2] or others[1], { pace = 1 })
  elseif not bot.is_under_way then
    game.aim(bot, city.pavement(offset(state.centre, math.random(360), math.random(RADIUS - 20))), { pace = 0.7 })
  end
end
