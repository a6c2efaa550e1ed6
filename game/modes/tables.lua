---@meta
-- The tables that the game gives to scripts. tools/script_reference.py reads this; nothing runs it.

---A player or a bot. It is the same table for a whole match, so it can be compared, and kept in `state`.
---The game sets its fields before each event, so changing them does nothing.
---@class Player: Point
---@field id integer
---@field name string
---@field team integer from 1, or 0 for none
---@field score number
---@field is_bot boolean
---@field is_away boolean has left, and may come back
---@field is_flying boolean
---@field is_riding boolean
---@field is_under_way boolean a bot has yet to reach its aim
---@field items table<string, integer> see `game.give`
---@field variables table<string, string|number|boolean> see `game.remember`
---@field state table the script's own, saved as `state` is

---A shop, a park or a landmark. Its point is its door.
---@class Place: Point
---@field id string the same in every call
---@field name string
---@field kind string such as "bakery"
---@field group string such as "food"
---@field label Words its kind, in each player's language
---@field building? Building

---Its point is within its lot.
---@class Building: Point
---@field id string
---@field front Point outside its door

---@class Room: Point
---@field floor integer
---@field kind string
---@field building? Building only from `city.room_at`

---@class Route
---@field length number
---@field points Point[]

---Commands, and what the script knows of its match or its quest.
---@class game
---@field time number seconds of play so far
---@field time_left number|false of `game.countdown`
---@field options table<string, string|integer> the lobby's choices, by name
---@field centre Point where the leader stood, or the quest's player
