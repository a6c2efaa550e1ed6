quest {
  title = "A letter to deliver",
  offer = "Would you run a small errand for me? This letter has to go to a shop round the corner.",
  is_first = true,
  needs = { places = { "shop" } },
  carries = { "letter" },
  reward = { coin = 5, messengers_jacket = 1 },
}

function on.start(player)
  for _, place in ipairs(city.places(player, 1500, { "shop", "food", "drink" }, 25)) do
    if distance(player, place) > 35 and city.keeper(place) then
      state.shop = place
      break
    end
  end
  if not state.shop then
    game.guide_says(player, "There is no shop near here. Ask me again in a busier street.")
    return game.fail()
  end
  game.give(player, "letter")
  game.put("shop", { shape = "beacon", at = state.shop, label = state.shop.name, is_goal = true })
  game.show(player, { lines = { text("Follow the pointer to {place}.", { place = state.shop }) } })
end

function on.place(player, place)
  if place.id == state.shop.id then
    game.show(player, { lines = { "Walk in, and talk to the keeper." } })
  end
end

function on.give(player, place, item)
  if item ~= "letter" then return end
  if place.id ~= state.shop.id then
    return game.keeper_says(player, text("That is not for me. It says {place}.", { place = state.shop }))
  end
  game.keeper_says(player, "At last! Take this jacket for your trouble. We keepers always have errands, so ask around.")
  game.finish()
end

function on.bot(bot)
  if distance(bot, state.shop) < 3 then game.talk(bot, state.shop, "letter") else game.aim(bot, state.shop) end
end
