quest {
  title = "Made to measure",
  offer = "For thirty coins I will make you a robe that the whole street will turn to look at. Shall I take your measurements?",
  giver = "clothes_shop",
  needs = { items = { coin = 30 } },
  reward = { festival_robe = 1 },
}

local PRICE, SEWING_S = 30, 45

function on.start(player, giver)
  state.shop = giver
  game.countdown(SEWING_S)
  game.show(player, { lines = { "Your robe is being sewn. Have a look round." } })
end

function on.timeout()
  state.is_ready = true
  game.put("shop", { shape = "beacon", at = state.shop, label = state.shop.name, is_goal = true })
  game.show(game.players()[1], { lines = { text("Talk to the keeper of {place}.", { place = state.shop }) } })
  game.tell(nil, "Your robe is ready.", "good")
end

function on.talk(player, place)
  if place.id ~= state.shop.id then return end
  if not state.is_ready then return game.keeper_says(player, "Patience! I am still at the hem.") end
  if (player.items.coin or 0) < PRICE then return game.keeper_says(player, "Thirty coins, we said.") end
  game.give(player, "coin", -PRICE)
  game.keeper_says(player, "It might have been made for you. Well, it was.")
  game.finish()
end

function on.bot(bot)
  if state.is_ready then game.talk(bot, state.shop) end
end
