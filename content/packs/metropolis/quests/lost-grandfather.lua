quest {
  title = "Grandfather is late",
  offer = "My grandfather went out for a short walk, three hours ago. He whistles as he goes. Would you look for him?",
  is_first = true, -- in a city that has no shop to take a letter to
  reward = { coin = 10, pocket_watch = 1 },
}

local AREA_M, SEEN_M = 90, 25

function on.start(player)
  state.him = city.pavement(offset(player, math.random(360), 170))
  state.middle = city.pavement(offset(state.him, math.random(360), 50))
  local radius = math.max(AREA_M, distance(state.middle, state.him) + 15)
  game.put("area", { shape = "zone", at = state.middle, radius = radius, is_goal = true })
  game.show(player, { lines = { text("He was last seen near {street}.", city.address(state.middle)) } })
  state.radius = radius
end

function on.enter(player, name)
  if name == "him" then
    game.guide_says(player, "There you are, Grandfather! He says that you should keep his watch, since he never looks at it.")
    game.finish()
  elseif not state.last_m then
    state.last_m = distance(player, state.him)
    game.put("area", { shape = "zone", at = state.middle, radius = state.radius })
    game.show(player, { lines = { "Somebody is whistling. Walk about, and listen." } })
    game.after(1, "listen")
  end
end

function on.timer(_)
  local player = game.players()[1]
  local metres = distance(player, state.him)
  if metres < SEEN_M then
    game.put("him", { shape = "character", at = state.him, radius = 2.5, label = "Grandfather", is_goal = true })
    return game.show(player, { lines = { "There he is!" } })
  end
  if math.abs(metres - state.last_m) > 6 then
    game.show(player, { lines = { metres < state.last_m and "The whistling is louder." or "The whistling is fainter." } })
    state.last_m = metres
  end
  game.after(1, "listen")
end

function on.bot(bot) game.aim(bot, state.him) end
