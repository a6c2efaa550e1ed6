"""Every limit that a peer can meet. docs/multiplayer.md lists them for players."""

DEFAULT_PORT = 47_820
MOST_PLAYERS = 300
MOST_SLOTS = MOST_PLAYERS + 32  # with a match's bots
MOST_PACKS = 32

LARGEST_CHUNK_BYTES = 256 << 10
MOST_CHUNKS = 40_000  # A world's packs, within their own limits, make at most 36,096.
MOST_CHUNKS_AT_ONCE = 64
MOST_NEIGHBOURS = 24  # how many a player trades chunks with

LONGEST_NAME = 24
LONGEST_CHAT = 300
LONGEST_NOTE = 120
LONGEST_LINE = 400  # the longest that a guide may say
LONGEST_PASSWORD = 200

LARGEST_REQUEST_BYTES = 4096  # from a player
LARGEST_REPLY_BYTES = 1 << 20  # from a host; a full cell takes 0.4 of it
REQUESTS_PER_S, REQUEST_BURST = 20, 200
FACES_PER_S = 2  # the pace that a client keeps
CLIP_REQUESTS_PER_S, CLIP_REQUEST_BURST = 6, 48  # likewise; a burst carries the largest clip
MOVES_PER_S, MOVE_BURST = 40, 400

MOST_WAITING_COMMANDS = 500  # commands that a player has sent and the host has not answered
COMMANDS_PER_S = 8  # the pace that a client keeps
COMMAND_WINDOW = 32  # how many it has under way
MOST_MARKERS = 200  # for each player
MOST_THINGS_IN_A_CELL = 2000
REMEMBERED_EVENTS = 10_000

WORLD_RADIUS_CM = 10**15
HIGHEST_CM = 1_000_000
REACH_M = 200.0  # for painting, and for markers
AIMING_REACH_M = 0.75 * REACH_M  # less, since the host measures to a building's middle
SIGHT_M = 250.0
EXPRESSION_SIGHT_M = 25.0  # further off, a mouth is under two pixels wide
MOST_EXPRESSIONS = 12  # a player is sent those of the nearest
GUIDE_REACH_M = 60.0  # further from her player, a guide is not shown to others
