-- A quest: walk to a beacon, for five coins.
-- Save this file while you play, and the quest goes on with your change.
-- docs/scripting.md has a tutorial, and lists every call and event.

quest {
  title = "TITLE",
  offer = "I know a good spot near here. Shall we go?",
  giver = "guide", -- or the keepers of a kind of place, such as "bakery"
  repeats = "always",
  reward = { coin = 5 },
}

-- Whatever has to last goes in `state`, which is saved with the world.
function on.start(player)
  state.goal = city.pavement(offset(player, math.random(360), 100))
  game.put("goal", { shape = "beacon", at = state.goal, is_goal = true })
  game.show(player, { lines = { "Follow the arrows to the beacon." } })
end

function on.enter(player)
  game.guide_says(player, "Here we are.")
  game.finish()
end

-- With this, `everstreet match` can test the quest.
function on.bot(bot)
  game.aim(bot, state.goal)
end
