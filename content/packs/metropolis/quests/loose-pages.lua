quest {
  title = "Gone with the wind",
  offer = "The door banged, and my accounts blew down the street. All six pages! Would you catch them?",
  giver = { "shop", "culture", "service", "work", "health", "lodging" },
  carries = { "page" },
  reward = { coin = 10 },
}

local PAGES = 6

local function show(player)
  local left = #state.pages
  for index, page in ipairs(state.pages) do
    game.put(page.name, { shape = "pickup", at = page.at, radius = 2, colour = "#cfdcef", is_goal = index == 1 })
  end
  if left > 0 then
    game.show(player, { lines = { text("Pages caught: {count} of {all}", { count = PAGES - left, all = PAGES }) } })
  else
    game.put("shop", { shape = "beacon", at = state.shop, label = state.shop.name, is_goal = true })
    game.show(player, { lines = { text("Take the pages back to {place}.", { place = state.shop }) } })
  end
end

function on.start(player, giver)
  state.shop, state.pages = giver, {}
  local wind = city.pavement(giver).heading
  for index = 1, PAGES do
    local at = city.pavement(offset(giver, wind + math.random(-30, 30), 18 * index))
    state.pages[index] = { name = "page" .. index, at = at }
  end
  show(player)
end

function on.enter(player, name)
  for index, page in ipairs(state.pages) do
    if page.name == name then
      game.remove(name)
      if #state.pages == 1 and not state.has_blown then
        state.has_blown, page.name = true, "last"
        page.at = city.pavement(offset(page.at, bearing(page.at, state.shop) + 50, 45))
        game.tell(player, "A gust! There goes the last page.", "bad")
      else
        table.remove(state.pages, index)
        game.give(player, "page")
        game.tell(player, "Caught one!", "tick")
      end
      return show(player)
    end
  end
end

function on.give(player, place, item)
  if item ~= "page" then return end
  if place.id ~= state.shop.id then
    game.keeper_says(player, text("Those are for {place}.", { place = state.shop }))
  elseif #state.pages > 0 then
    game.keeper_says(player, "It doesn't add up without the rest.")
  else
    game.keeper_says(player, "All six! A pity that they show a loss.")
    game.finish()
  end
end

function on.bot(bot)
  local goal = state.pages[1] and state.pages[1].at or state.shop
  if goal == state.shop and distance(bot, goal) < 3 then game.talk(bot, goal, "page") else game.aim(bot, goal) end
end
