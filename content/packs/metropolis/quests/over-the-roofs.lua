quest {
  title = "Over the roofs",
  offer = "The best view of the city is from above. I have hung some rings in the air. Can you fly through them all in time?",
  reward = { coin = 10, flying_coat = 1 },
}

local RINGS = 7

local function show(player)
  game.remove("ring" .. state.next - 1)
  game.put("ring" .. state.next, { at = state.rings[state.next], radius = 7, colour = "#58c8ff", is_goal = true })
  local count = text("Ring {number} of {all}", { number = state.next, all = RINGS })
  game.show(player, { lines = { count, state.next == 1 and "Take off. The clock starts at the first ring." or nil } })
end

-- The rings hang over a walk, since no building stands there.
function on.start(player)
  local start, heading = city.pavement(player), math.random(360)
  local route = city.route(start, city.pavement(offset(start, heading, 400)))
  if not route then return game.fail() end
  state.rings, state.next, state.length = {}, 1, route.length
  local points, gone = route.points, 0
  for index = 2, #points do
    local from, to = points[index - 1], points[index]
    local metres = distance(from, to)
    while #state.rings < RINGS and (#state.rings + 0.6) * route.length / RINGS <= gone + metres do
      local along = (#state.rings + 0.6) * route.length / RINGS - gone
      local ring = offset(from, bearing(from, to), along)
      ring.z, ring.heading = from.z + 14 + 5 * #state.rings, bearing(from, to)
      state.rings[#state.rings + 1] = ring
    end
    gone = gone + metres
  end
  if #state.rings < RINGS then return game.fail() end
  show(player)
end

function on.enter(player)
  if state.next == RINGS then return game.finish() end
  if state.next == 1 then game.countdown(math.floor(20 + state.length / 12)) end
  state.next = state.next + 1
  game.tell(player, "Through!", "tick")
  show(player)
end

function on.bot(bot) game.aim(bot, state.rings[state.next], { by = "air", pace = 2 }) end
