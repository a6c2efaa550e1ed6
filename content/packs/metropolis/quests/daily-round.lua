quest {
  title = "The daily round",
  offer = "Every day I pick three kinds of place to call at. There is a prize after three days, and another after seven. Shall we?",
  needs = { quests = { "a-letter" } },
  repeats = "daily",
  reward = { coin = 8 },
}

local CALLS = 3
local PRIZES = { [3] = "regulars_doublet", [7] = "racing_bicycle" }

local function show(player)
  local lines = { text("Day {number}. Call at one of each:", { number = game.options.times_done + 1 }) }
  for index, place in ipairs(state.left) do
    lines[index + 1] = place.label
    game.put(place.id, { shape = "beacon", at = place, label = place.name, is_goal = index == 1 })
  end
  game.show(player, { lines = lines })
end

-- The day decides the way, so that the round leads somewhere new each time.
function on.start(player)
  local kinds, from = {}, player
  state.left = {}
  for call = 1, CALLS do
    local towards = offset(from, 137 * game.options.day + 70 * call, 150)
    for _, place in ipairs(city.places(towards, 1500, { "shop", "food", "drink", "culture", "service", "health" }, 12)) do
      if not kinds[place.kind] then
        kinds[place.kind], from = true, place
        table.insert(state.left, place)
        break
      end
    end
  end
  if #state.left == 0 then return game.fail() end
  show(player)
end

function on.place(player, place)
  for index, wanted in ipairs(state.left) do
    if wanted.kind == place.kind then
      game.remove(table.remove(state.left, index).id)
      game.tell(player, text("Called at {place}.", { place = place }), "tick")
      if #state.left > 0 then return show(player) end
      local prize = PRIZES[game.options.times_done + 1]
      if prize then game.give(player, prize) end
      game.guide_says(player, prize and "That earns you a prize. Look in your bag!" or "That is today's round. I will have a new one tomorrow.")
      return game.finish()
    end
  end
end

function on.bot(bot)
  if state.left[1] then game.aim(bot, state.left[1]) end
end
