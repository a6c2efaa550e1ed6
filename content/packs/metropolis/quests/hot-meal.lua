quest {
  title = "While it is hot",
  offer = "This order has to be at its door before it goes cold. No flying: it spills. Can you run?",
  giver = { "food", "drink" },
  repeats = "always",
  carries = { "hot_meal" },
  reward = { coin = 4 },
}

function on.start(player, giver)
  local times = math.min(game.options.times_done, 6)
  local towards = offset(giver, math.random(360), 150 + 25 * times)
  state.door = city.places(towards, 1000, { "home", "work", "lodging" }, 1)[1] or city.pavement(towards)
  local route = city.route(giver, state.door)
  if not route then return game.fail() end
  game.give(player, "hot_meal")
  game.allow(player, { fly = false, travel = false })
  -- Each delivery leaves less time to spare than the last.
  game.countdown(math.floor(25 + route.length / (3 + 0.25 * times)))
  game.put("door", { at = state.door, radius = 3, is_goal = true })
  game.show(player, { lines = { text("Run to the door on {street}.", city.address(state.door)) } })
end

function on.enter(player)
  local tip = math.min(math.floor(game.time_left / 10), 5)
  if tip > 0 then
    game.give(player, "coin", tip)
    game.tell(player, text("Still steaming! Your tip: {coins}", { coins = tip }))
  end
  game.finish()
end

function on.bot(bot) game.aim(bot, state.door) end
