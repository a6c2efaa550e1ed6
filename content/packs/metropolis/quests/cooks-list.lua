quest {
  title = "The cook's list",
  offer = "I have forty to feed tonight, and an empty larder. Three shops have my orders ready. Would you fetch them?",
  giver = "food",
  needs = { places = { "shop" } },
  carries = { "groceries" },
  reward = { coin = 10, cooks_whites = 1 },
}

local ORDERS = 3
local LINES = {
  "For the cook? Here it is. Keep it this way up.",
  "Late again, that cook. Here you are.",
  "Take it, and say that the bill is coming.",
}

local function show(player)
  local lines = {}
  for _, shop in ipairs(state.shops) do
    lines[#lines + 1] = text("Talk to the keeper of {place}.", { place = shop })
  end
  local goal = state.shops[1] or state.kitchen
  lines[1] = lines[1] or text("Take the groceries back to {place}.", { place = goal })
  game.show(player, { lines = lines })
  game.put(goal.id, { shape = "beacon", at = goal, label = goal.name, is_goal = true })
end

local function with_keepers(places)
  local found = {}
  for _, place in ipairs(places) do
    if #found < ORDERS and city.keeper(place) then found[#found + 1] = place end
  end
  return found
end

function on.start(player, giver)
  state.kitchen = giver
  local grocers = { "greengrocer", "butcher", "fishmonger", "wine_shop", "supermarket", "spice_shop", "oil_shop" }
  local near = with_keepers(city.places(giver, 350, grocers, 8))
  state.shops = #near == ORDERS and near or with_keepers(city.places(giver, 1500, "shop", 20))
  if #state.shops < ORDERS then return game.fail() end
  for _, shop in ipairs(state.shops) do
    game.put(shop.id, { shape = "beacon", at = shop, label = shop.name })
  end
  show(player)
end

function on.talk(player, place)
  for index, shop in ipairs(state.shops) do
    if shop.id == place.id then
      game.keeper_says(player, LINES[#state.shops])
      game.give(player, "groceries")
      game.remove(table.remove(state.shops, index).id)
      return show(player)
    end
  end
end

function on.give(player, place, item)
  if item ~= "groceries" then return end
  if place.id ~= state.kitchen.id then
    game.keeper_says(player, text("Those are for {place}.", { place = state.kitchen }))
  elseif #state.shops > 0 then
    game.keeper_says(player, "That is not all of it. Look at the list!")
  else
    game.keeper_says(player, "Dinner is saved! You have earned a set of whites.")
    game.finish()
  end
end

function on.bot(bot)
  local goal = state.shops[1] or state.kitchen
  if distance(bot, goal) > 3 then return game.aim(bot, goal) end
  game.talk(bot, goal, goal == state.kitchen and "groceries" or nil)
end
