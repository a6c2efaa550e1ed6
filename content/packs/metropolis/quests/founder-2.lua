quest {
  title = "The founder's picture",
  offer = "I know this view, and it isn't far. The will must be hidden where the artist stood. Can you find the spot?",
  needs = { quests = { "founder-1" } },
  reward = { coin = 10, founders_will = 1 },
}

local FOUND_M = 12

local function show(player)
  local hints = state.hints
  local radius = ({ 110, 55, 20 })[hints + 1]
  local middle = offset(state.view, state.slant, 0.6 * radius)
  game.put("area", { shape = "zone", at = middle, radius = radius, is_goal = not state.is_near })
  game.show(player, {
    picture = state.view,
    lines = { "Stand where this was drawn. It is inside the circle on your map." },
    buttons = { hints < 2 and { name = "hint", label = "Narrow it down" } or nil },
  })
end

function on.start(player)
  for turn = 1, 4 do
    local view = city.view(offset(player, 90 * turn + math.random(45), 170))
    if not state.view or view.worth > state.view.worth then state.view = view end
  end
  state.hints, state.slant = 0, math.random(360)
  show(player)
  game.after(0.5, "look")
end

function on.enter(player)
  state.is_near = true
  show(player)
end

function on.press(player)
  state.hints, state.is_near = math.min(state.hints + 1, 2), false
  game.remove("area")
  show(player)
end

function on.timer(_)
  local player = game.players()[1]
  if distance(player, state.view) > FOUND_M or player.is_flying then return game.after(0.5, "look") end
  game.guide_says(player, "A loose stone, and a box under it. The key fits! It is the founder's will.")
  game.give(player, "old_key", -1)
  game.finish()
end

function on.bot(bot) game.aim(bot, state.view) end
