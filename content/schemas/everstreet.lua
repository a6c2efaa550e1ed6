---@meta
-- Everstreet's calls, for the Lua Language Server. The game never runs this.

---@alias Words string|{ wording: string }

---It is saved with the world.
---@type table
state = {}

city = {}

---@class on
---@field start? fun(player: Player, giver: Place?) Once, before the countdown. Only a quest gets its player, and the place that gave it.
---@field tick? fun(seconds: number) About ten times a second, with the time since the last.
---@field timer? fun(name: string) A timer of `game.after` is due.
---@field timeout? fun() The clock of `game.countdown` has run out.
---@field join? fun(player: Player) A player has joined late, or has come back.
---@field leave? fun(player: Player) A player has left. Their score is kept.
---@field enter? fun(player: Player, name: string) A player has come within an entity's radius.
---@field exit? fun(player: Player, name: string) A player has gone out of it again.
---@field touch? fun(player: Player, other: Player) Each tick, once for each pair within 2 m, but for walls.
---@field place? fun(player: Player, place: Place) A player has come to a place's door.
---@field building? fun(player: Player, building: Building) A player has gone into a building.
---@field paint? fun(player: Player, building: Building) A player paints one. Nothing changes but by the script.
---@field talk? fun(player: Player, place: Place) A player has begun to talk to a place's keeper.
---@field give? fun(player: Player, place: Place, item: string) A player offers a keeper an item, and still has it.
---@field variable? fun(player: Player, name: string) A dialogue has set one of `player.variables`.
---@field say? fun(player: Player, words: string) A player has written in the chat.
---@field ask? fun(player: Player, intent: string) A player has asked the guide for something, such as a hint.
---@field press? fun(player: Player, name: string) A player has pressed a button of their card.
---@field travel? fun(player: Player) A player has jumped to a friend, a bookmark or a place code.
---@field bot? fun(bot: Player) Twice a second for each bot, and when it arrives: time to `game.aim` it.
on = {}

---Bots make up `least_players`. Nobody joins a match that is on, unless it `is_joinable`. The crosshair closes on a building within `paint_reach`; `on.paint` still has the last word.
---@class ModeHeader
---@field title Words
---@field summary? Words
---@field rules? Words[] up to 8
---@field options? OptionHeader[] up to 6
---@field teams? TeamHeader[] up to 4
---@field least_players? integer 1 to 32, default 1
---@field is_joinable? boolean default false
---@field paint_reach? number 1 to 150, default 150

---The `giver` says the `offer`. It is "guide", or the keepers of kinds and groups of place. The `reward` is given at `game.finish`. What it `carries` can be handed to keepers, and is taken back at its end. The guide offers one that `is_first` to a new player, unasked.
---@class QuestHeader
---@field title Words
---@field offer? Words
---@field giver? string|string[] up to 16, default "guide"
---@field needs? Needs
---@field repeats? "never"|"daily"|"always" default "never"
---@field reward? table<string, integer> up to 16
---@field carries? string[] up to 16
---@field is_first? boolean default false

---It describes an entity. With a `player` or a `team`, only they see it and can enter it. One that `follows` a player moves with them at no cost; the maps still show it `at` its point.
---@class Thing
---@field at Point
---@field shape? "ring"|"pickup"|"zone"|"character"|"beacon" default "ring"
---@field radius? number 0 to 5000, default 4
---@field colour? string default "#ffc83c"
---@field label? Words
---@field player? Player
---@field team? integer 0 to 4, default 0
---@field is_on_map? boolean default true
---@field is_goal? boolean default false
---@field follows? Player

---Any table with x and y will do. With no z, it is on the ground.
---@class Point
---@field x number
---@field y number
---@field z? number -9990 to 9990
---@field heading? number default 0
---@field pitch? number -90 to 90, default 0

---It is what a player's card shows. A picture is the view from a point, by its heading. With `map`, a map shows that point and the player.
---@class Panel
---@field title? Words
---@field lines? Words[] up to 8
---@field picture? Point
---@field buttons? Button[] up to 6
---@field map? Point

---`pace` is a share of the speed at which a player runs, drives or flies.
---@class Travel
---@field by? "foot"|"car"|"air" default "foot"
---@field pace? number 0 to 5, default 0.9

---It is one that the city or an event has given.
---@class Place
---@field x number
---@field y number
---@field z? number -9990 to 9990
---@field heading? number default 0
---@field pitch? number -90 to 90, default 0
---@field kind string
---@field name string

---A choice is a number or a text. `labels` word them; `default` is the first if left out.
---@class OptionHeader
---@field name string
---@field label Words
---@field choices (integer|string)[] up to 12
---@field labels? Words[]
---@field default? integer|string

---@class TeamHeader
---@field name Words
---@field colour string

---It is on offer after these `quests`, to a player with these `items` and `variables`. The city has to have each of the kinds or groups in `places`.
---@class Needs
---@field quests? string[] up to 16
---@field items? table<string, integer> up to 16
---@field variables? table<string, string|integer|number|boolean>
---@field places? string[] up to 16

---@class Button
---@field name string
---@field label Words

---A player or a bot. It is the same table for a whole match, so it can be compared, and kept in `state`. The game sets its fields before each event, so changing them does nothing.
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
game = {}

---Say what a mode is, once, at the top of modes/NAME.lua.
---@param settings ModeHeader
function mode(settings) end

---Say what a quest is, once, at the top of quests/NAME.lua.
---@param settings QuestHeader
function quest(settings) end

---Make a text that each player reads in their language, with a value for each `{name}` in it. A player or a place shows as its name. A value may be a text itself.
---@param wording string
---@param fields? table<string, any>
---@return Words
function text(wording, fields) end

---Return the metres between two points, on the map.
---@param a Point
---@param b Point
---@return number
function distance(a, b) end

---Return the heading from one point to another.
---@param from Point
---@param to Point
---@return number
function bearing(from, to) end

---Return the point that is some metres from another, by a heading.
---@param from Point
---@param heading number
---@param metres number
---@return Point
function offset(from, heading, metres) end

---Write values to the host's log.
---@param ... any
function print(...) end

---List the players who are there, or those of a team, in the order of their ids.
---@param team? integer
---@return Player[]
function game.players(team) end

---Return the player with an id, even one who is away.
---@param id integer
---@return Player?
function game.player(id) end

---End the match or the quest. The best score wins, and of equal ones, the earliest.
function game.finish() end

---End a quest with no reward. It is on offer again. A match just ends.
function game.fail() end

---Run a clock down to `on.timeout`, or without that, to the end. Nil stops it.
---@param seconds? number 0 to 86400
function game.countdown(seconds) end

---Call `on.timer(name)` later. A name has one timer, which nil seconds cancel.
---@param seconds number|nil 0 to 86400
---@param name string
function game.after(seconds, name) end

---Make an entity, or move or change the one of that name.
---@param name string
---@param thing Thing
function game.put(name, thing) end

---Take an entity away, if there is one.
---@param name string
function game.remove(name) end

---Add to a player's score. A team's score is the sum of its players'.
---@param player Player
---@param points number
function game.add_score(player, points) end

---Set a player's score. A note, such as a time, is shown in its place.
---@param player Player
---@param score number
---@param note? Words
function game.set_score(player, score, note) end

---Move a player to a team, by its number in the mode's list, or to none with 0.
---@param player Player
---@param team integer 0 to 4
function game.set_team(player, team) end

---Show a coloured mark over a player, or none.
---@param player Player
---@param colour? string
function game.mark(player, colour) end

---Keep a player's name tag, and their place on the map, from all but their team.
---@param player Player|nil
---@param is_hidden? boolean default true
function game.hide(player, is_hidden) end

---Allow or forbid some abilities, such as `{ fly = false }`. A mode that allows `fly` overrules a host who forbids it to guests.
---@param player Player|nil
---@param abilities table<"move"|"look"|"fly"|"drive"|"travel"|"time"|"paint"|"photo", boolean>
function game.allow(player, abilities) end

---Put a player at a point, facing its heading.
---@param player Player
---@param to Point
---@param is_flying? boolean default false
function game.teleport(player, to, is_flying) end

---Put a player at the wheel at a point: of one of `city.vehicles`, by default the first.
---@param player Player
---@param at Point
---@param kind? string
function game.drive(player, at, kind) end

---Set what a player's card shows. A button calls `on.press`.
---@param player Player|nil
---@param panel Panel
function game.show(player, panel) end

---Show a short notice.
---@param player Player|nil
---@param words Words
---@param sound? ""|"good"|"bad"|"tick"
function game.tell(player, words, sound) end

---Show a few large words in the middle of the screen.
---@param player Player|nil
---@param words Words
---@param sound? ""|"good"|"bad"|"tick"
function game.banner(player, words, sound) end

---Have a player's guide say a line.
---@param player Player|nil
---@param words Words
function game.guide_says(player, words) end

---Have the keeper whom a player is talking to say a line. With none, it is a notice.
---@param player Player
---@param words Words
function game.keeper_says(player, words) end

---Have a player's guide follow an edge of her dialogue, with a point as the place meant.
---@param player Player|nil
---@param event string
---@param about? Point
function game.guide_event(player, event, about) end

---Colour a building until the match ends, or with nil, stop doing so.
---@param building Point
---@param colour? string
function game.paint(building, colour) end

---Set the world's time of day.
---@param hour number 0 to 24
function game.set_hour(hour) end

---Add to a player's inventory, which lasts. A negative count takes away.
---@param player Player
---@param item string
---@param count? integer default 1
function game.give(player, item, count) end

---Set one of `player.variables`, which last, such as a personal best. Nil forgets it.
---@param player Player
---@param name string
---@param value? string|integer|number|boolean
function game.remember(player, name, value) end

---Put the view from a point in a player's journal, with its street and its place code.
---@param player Player
---@param view Point
---@param points? integer default 0
function game.note_find(player, view, points) end

---Give a final score to a player's journal, which keeps the best under each title.
---@param player Player
---@param title Words
---@param points integer
function game.note_score(player, title, points) end

---Send a bot on its way to a point, or with nil, stop it.
---@param bot Player
---@param goal Point|nil
---@param travel? Travel
function game.aim(bot, goal, travel) end

---Have a bot talk to the keeper of a place that it has come to, or hand them an item.
---@param bot Player
---@param place Place
---@param item? string
function game.talk(bot, place, item) end

---Write to the host's log, as `print` does.
---@param line string
function game.log(line) end

---Return a clear point on the nearest pavement, with a heading along it.
---@param near Point
---@return Point
function city.pavement(near) end

---Return the point on the nearest pavement, facing its best view, for a card's picture. Its `worth` grows with the buildings and landmarks in sight. `from_finds` is the distance to the nearest find in the players' journals, or nil if they have none.
---@param near Point
---@return table
function city.view(near) end

---Return the middle of the nearest road, or nil if none is near. It has a `heading`, a `width`, and the `side` that traffic keeps to: 1 is right, -1 left.
---@param near Point
---@return Point|nil
function city.road(near) end

---Return the names of the nearest `street` and of its `neighbourhood`.
---@param at Point
---@return table
function city.address(at) end

---List places, nearest first. `kinds` may name kinds and groups; nil means all of them.
---@param near Point
---@param radius? number 0 to 2000, default 500
---@param kinds? string|string[]
---@param most? integer 1 to 40, default 10
---@return Place[]
function city.places(near, radius, kinds, most) end

---Return where a place's keeper stands, or nil if its ground floor has none.
---@param place Place
---@return table|nil
function city.keeper(place) end

---List buildings, nearest first.
---@param near Point
---@param radius? number 0 to 400, default 100
---@return Building[]
function city.buildings(near, radius) end

---List a clear point in each room of a floor, with its `floor` and its `kind`. The ground floor is 0, and a floor that is too high means the top one. Stairs and lifts are left out, and so is any room that cannot be reached from the street.
---@param building Point
---@param floor? integer default 0
---@return Room[]
function city.rooms(building, floor) end

---Return the room that a point is in, as `rooms` does and with its `building`, or nil.
---@param at Point
---@return Room|nil
function city.room_at(at) end

---Return whether people at two points see each other past buildings, walls and floors. A doorway hides nobody and a window does. Trees, hills and furniture do not count.
---@param one Point
---@param other Point
---@return boolean
function city.can_see(one, other) end

---Return the z of the highest roof within a radius, or with none, of the land.
---@param at Point
---@param radius? number 1 to 100, default 10
---@return number
function city.height(at, radius) end

---List what can be driven here, each with its `name` and top `speed`. There may be none.
---@return table[]
function city.vehicles() end

---Return the `length` and the `points` of a way, or nil if there is none within 3 km. By car it follows the middle of the roads, and prefers to set off by the start's heading. A point `is_on_bridge` if the way to it is on a footbridge.
---@param start Point
---@param goal Point
---@param by? "foot"|"car" default "foot"
---@return Route|nil
function city.route(start, goal, by) end
