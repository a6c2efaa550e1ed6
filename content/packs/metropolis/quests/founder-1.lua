quest {
  title = "The founder's key",
  offer = "They say that the city's founder hid a will, and left its key with a shopkeeper. Shall we ask around?",
  needs = { quests = { "a-letter" } },
  reward = { coin = 5, old_key = 1 },
}

local TALES = {
  "The founder's key? My grandmother had it. She lost it at cards, to the people at {place}.",
  "We propped a window open with it for years. Then {place} took it, to settle a bill.",
}

local function ask_next(player, from)
  for _, place in ipairs(city.places(offset(from, math.random(360), 90), 1500, { "drink", "shop", "food" }, 25)) do
    if not state.asked[place.id] and city.keeper(place) then
      state.place = place
      game.put("next", { shape = "beacon", at = place, label = place.name, is_goal = true })
      game.show(player, { lines = { text("Talk to the keeper of {place}.", { place = place }) } })
      return
    end
  end
  game.fail()
end

function on.start(player)
  state.asked, state.count = {}, 0
  ask_next(player, player)
end

function on.talk(player, place)
  if place.id ~= state.place.id then return end
  state.asked[place.id], state.count = true, state.count + 1
  if TALES[state.count] then
    ask_next(player, place)
    game.keeper_says(player, text(TALES[state.count], { place = state.place }))
  else
    game.keeper_says(player, "That old thing? Have it. There is a picture wrapped round it. Show that to your guide.")
    game.finish()
  end
end

function on.bot(bot)
  if bot.state.goal == state.place.id and not bot.is_under_way then return game.talk(bot, state.place) end
  bot.state.goal = state.place.id
  game.aim(bot, state.place)
end
