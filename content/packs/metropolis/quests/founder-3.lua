quest {
  title = "The founder's pride",
  offer = "The will leaves the founder's dearest possession to whoever retraces the founder's favourite walk, on foot. Will you?",
  needs = { quests = { "founder-2" } },
  reward = { coin = 20, founders_pride = 1 },
}

local STOPS = {
  { kinds = "outdoors", line = "The will says: here I sat, when all this was fields." },
  { kinds = { "drink", "food" }, line = "Here I drew the streets on a tablecloth. That explains a lot." },
  { kinds = { "landmark", "culture" }, line = "And here I stopped, and was content. It is yours now! Look in your bag." },
}

local function go_on(player, from)
  local place = city.places(from, 700, STOPS[state.stop].kinds, 1)[1]
  state.goal = city.pavement(place or offset(from, math.random(360), 200))
  local name = place and place.name or city.address(state.goal).street
  game.remove("stop" .. state.stop - 1)
  game.put("stop" .. state.stop, { shape = "beacon", at = state.goal, radius = 6, label = name, is_goal = true })
  game.show(player, {
    lines = { text("Walk to {place}.", { place = name }), text("Stop {number} of {all}", { number = state.stop, all = #STOPS }) },
  })
end

function on.start(player)
  state.stop = 1
  game.allow(player, { fly = false, drive = false })
  go_on(player, offset(player, math.random(360), 120))
end

function on.enter(player)
  game.guide_says(player, STOPS[state.stop].line)
  if state.stop == #STOPS then return game.finish() end
  state.stop = state.stop + 1
  go_on(player, offset(state.goal, math.random(360), 120))
end

function on.bot(bot) game.aim(bot, state.goal) end
