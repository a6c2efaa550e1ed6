-- A game mode: the first to reach a ring scores, and the ring moves on.
-- Save this file while you play, and the match goes on with your change.
-- docs/scripting.md lists every call and event.

mode {
  title = "TITLE",
  summary = "Be the first to each ring.",
  options = { { name = "rings", label = "Rings to win", choices = { 3, 5, 10 } } },
}

-- Whatever has to last goes in `state`, which is saved with the world.
local function move_ring()
  state.ring = city.pavement(offset(game.centre, math.random(360), math.random(30, 90)))
  game.put("ring", { at = state.ring, is_goal = true })
end

function on.start()
  game.allow(nil, { fly = false, drive = false, travel = false }) -- nil means everybody
  for _, player in ipairs(game.players()) do
    game.teleport(player, city.pavement(game.centre))
  end
  game.countdown(300) -- When it runs out, the best score wins.
  move_ring()
end

function on.enter(player)
  if state.scored_at == game.time then return end -- Somebody else has just taken it.
  state.scored_at = game.time
  game.add_score(player, 1)
  game.tell(nil, text("{name} takes a ring", { name = player }), "good")
  if player.score >= game.options.rings then return game.finish() end
  game.remove("ring")
  move_ring()
end

-- Bots fill a small party, and test the mode in `everstreet match`.
function on.bot(bot)
  game.aim(bot, state.ring, { pace = 0.5 + 0.4 * math.random() })
end
