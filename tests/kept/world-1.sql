-- A dump of a world that format 1's game saved. Every release must open it, so it never changes.
PRAGMA application_id = 1165390708;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE bans (key BLOB NOT NULL PRIMARY KEY, checksum INTEGER NOT NULL);
INSERT INTO "bans" VALUES(X'6262626262626262626262626262626262626262626262626262626262626262',1608374398);
CREATE TABLE events (
    number INTEGER PRIMARY KEY, author BLOB NOT NULL, name TEXT NOT NULL, deed TEXT NOT NULL,
    fields TEXT NOT NULL, checksum INTEGER NOT NULL);
INSERT INTO "events" VALUES(1,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','say','{"text":"Olá, 世界"}',3177728996);
INSERT INTO "events" VALUES(2,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','set_time','{"minute":1260}',1708795225);
INSERT INTO "events" VALUES(3,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','mark','{"note":"meet here","x_cm":100,"y_cm":200,"z_cm":30}',2349203147);
INSERT INTO "events" VALUES(4,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','mark','{"note":"","x_cm":500,"y_cm":500,"z_cm":0}',3038301352);
INSERT INTO "events" VALUES(5,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','unmark','{"x_cm":500,"y_cm":500}',3299645088);
INSERT INTO "events" VALUES(6,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','paint','{"colour":12615776,"x_cm":-100,"y_cm":200}',3067375116);
INSERT INTO "events" VALUES(7,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','guide_says','{"text":"This way.","x_cm":5,"y_cm":6}',2761399039);
CREATE TABLE pack_files (
    layer INTEGER NOT NULL, path TEXT NOT NULL, data BLOB NOT NULL, checksum INTEGER NOT NULL,
    PRIMARY KEY (layer, path));
INSERT INTO "pack_files" VALUES(0,'districts.toml',CAST('[districts.downtown]
intensity = [0.68, 1.0]
weight = 3
pattern = "grid"
block_length_m = 112
block_width_m = 78
blocks_along = 3
blocks_across = 4
main_km_per_km2 = 3.5
street_width_m = 10
pavement_m = 3.6
clearance_m = 36
lot_width_m = 27
lot_depth_m = 30
lot_variety = 0.6
min_lot_m = 11
missing_share = 0.03
park_quarter_share = 0.04
park_share = 0.03
square_share = 0.04
parking_share = 0.03
park_ground = "gravel"
square_ground = "flagstones"
rules = "rules/downtown.cga"
ground = "flagstones"
pavement = "pavement"
road = "street"
street_names = ["{} Street", "{} Street", "{} Place"]
place_names = ["{} Central", "{} Exchange", "{} Heights"]

[districts.old_town]
intensity = [0.4, 0.76]
weight = 1.5
pattern = "organic"
block_length_m = 84
block_width_m = 62
blocks_along = 4
blocks_across = 6
main_km_per_km2 = 3.5
tortuosity = 1.004
street_width_m = 6
pavement_m = 1.8
clearance_m = 27
warp = 0.33
warp_blocks = 1.3
missing_share = 0.14
lot_width_m = 12
lot_depth_m = 15
lot_variety = 0.6
min_lot_m = 5
park_quarter_share = 0.03
park_share = 0.02
square_share = 0.07
park_ground = "gravel"
square_ground = "cobbles"
rules = "rules/old_town.cga"
ground = "cobbles"
pavement = "setts"
road = "lane"
street_names = ["{} Lane", "{} Row", "{} Street", "{} Wynd", "{} Gate"]
place_names = ["Old {}", "{} Market", "{} Minster"]

[districts.midtown]
intensity = [0.34, 0.76]
weight = 2
pattern = "grid"
block_length_m = 124
block_width_m = 72
blocks_along = 3
blocks_across = 5
main_km_per_km2 = 3.5
street_width_m = 8.5
pavement_m = 3.2
clearance_m = 33
lot_width_m = 19
lot_depth_m = 17
lot_variety = 0.5
min_lot_m = 7
missing_share = 0.05
park_quarter_share = 0.05
park_share = 0.04
square_share = 0.02
parking_share = 0.015
park_ground = "gravel"
square_ground = "flagstones"
rules = "rules/mid_rise.cga"
ground = "flagstones"
pavement = "pavement"
road = "street"
street_names = ["{} Street", "{} Street", "{} Terrace"]
place_names = ["{}", "{} Village", "Upper {}", "Lower {}"]

[districts.boulevards]
intensity = [0.38, 0.76]
weight = 1
pattern = "radial"
block_length_m = 110
block_width_m = 68
blocks_along = 4
blocks_across = 6
main_km_per_km2 = 3.5
street_width_m = 8
pavement_m = 3
clearance_m = 30
lot_width_m = 18
lot_depth_m = 17
lot_variety = 0.4
min_lot_m = 7
park_quarter_share = 0.05
park_share = 0.04
park_ground = "gravel"
square_ground = "flagstones"
rules = "rules/mid_rise.cga"
ground = "flagstones"
pavement = "pavement"
road = "street"
street_names = ["{} Street", "{} Crescent", "{} Parade"]
place_names = ["{} Circus", "{} Cross", "New {}"]

[districts.industry]
intensity = [0.2, 0.48]
weight = 1
pattern = "grid"
block_length_m = 160
block_width_m = 112
blocks_along = 3
blocks_across = 4
main_km_per_km2 = 3.5
street_width_m = 9
pavement_m = 2.2
clearance_m = 42
lot_width_m = 40
lot_depth_m = 48
lot_variety = 0.4
min_lot_m = 18
missing_share = 0.1
cul_de_sac_share = 0.4
park_share = 0.02
parking_share = 0.12
park_ground = "gravel"
square_ground = "flagstones"
rules = "rules/industry.cga"
ground = "hardstanding"
pavement = "pavement"
road = "street"
street_names = ["{} Road", "{} Way", "{} Wharf"]
place_names = ["{} Works", "{} Yards", "{} Sidings"]

[districts.suburb]
intensity = [0.0, 0.38]
weight = 3
pattern = "suburban"
block_length_m = 128
block_width_m = 80
blocks_along = 4
blocks_across = 6
main_km_per_km2 = 3
tortuosity = 1.006
street_width_m = 6.5
pavement_m = 2
clearance_m = 34
warp = 0.52
warp_blocks = 2.2
missing_share = 0.16
cul_de_sac_share = 0.8
lot_width_m = 20
lot_depth_m = 30
lot_variety = 0.25
min_lot_m = 12.5
park_quarter_share = 0.06
park_share = 0.04
park_ground = "gravel"
square_ground = "flagstones"
rules = "rules/suburb.cga"
ground = "lawn"
pavement = "pavement"
road = "lane"
street_names = ["{} Drive", "{} Close", "{} Gardens", "{} Grove", "{} Rise"]
place_names = ["{} Park", "{} Meadows", "{} Green", "{} Vale"]

# Start rules that a district''s own file does not define come from here.
[common]
rules = "rules/open_space.cga"
' AS BLOB),44903400);
INSERT INTO "pack_files" VALUES(0,'materials.toml',CAST('# Carriageways. They share one colour, since they meet along the diagonals of junctions.

[materials.avenue]
colour = "#5c5d61"
markings = { paint = "#e6e4dc", centre_line = "#e3bd55", lane_m = 3.3, crossings = true }

[materials.street]
colour = "#5c5d61"
markings = { paint = "#e6e4dc", centre_line = "#e6e4dc", dashed = true, crossings = true }

[materials.lane]
colour = "#5c5d61"
markings = {}

# Ground.

[materials.kerb]
colour = "#c4c0b6"
piece_m = [1.1, 0]
joint_m = 0.02
joint_shade = 0.35
mottle = 0.1

[materials.pavement]
colour = "#aca79d"
piece_m = [0.9, 0.6]
stagger = 0.5
joint_m = 0.018
joint_shade = 0.3
mottle = 0.09

[materials.setts]
colour = "#a89c8b"
piece_m = [0.42, 0.28]
stagger = 0.5
joint_m = 0.02
joint_shade = 0.3
mottle = 0.16

[materials.cobbles]
colour = "#a2937f"
piece_m = [0.3, 0.2]
stagger = 0.5
ragged = 0.07
joint_m = 0.02
joint_shade = 0.3
mottle = 0.22

[materials.flagstones]
colour = "#b8b0a1"
piece_m = [1.4, 1.4]
joint_m = 0.025
joint_shade = 0.25
mottle = 0.1

[materials.hardstanding]
colour = "#96938c"
piece_m = [6, 6]
joint_m = 0.05
joint_shade = 0.3
mottle = 0.1

[materials.gravel]
colour = "#c6b594"
piece_m = [0.07, 0.07]
stagger = 0.37
mottle = 0.16
ragged = 0.6

[materials.lawn]
colour = "#6f9147"
piece_m = [0.16, 0.16]
stagger = 0.37
mottle = 0.16
ragged = 0.8

[materials.bays]
colour = "#66676a"
piece_m = [2.6, 0]
joint_m = 0.12
joint_shade = -1

[materials.water]
colour = "#5f9fb4"
piece_m = [0.4, 0.4]
stagger = 0.37
mottle = 0.16
ragged = 0.6

# Plants.

[materials.leaves]
solid = false
piece_m = [0.24, 0.24]
stagger = 0.37
mottle = 0.55
ragged = 0.45

[materials.hedge]
colour = "#476b34"
piece_m = [0.09, 0.09]
stagger = 0.37
mottle = 0.5
ragged = 0.45

# Blank walls and roofs; rules give them their colour.

[materials.render]

[materials.lit]
glow = 1

[materials.brick]
piece_m = [0.3, 0.1]
stagger = 0.5
joint_m = 0.012
joint_shade = -0.25
mottle = 0.2

[materials.ashlar]
piece_m = [1.1, 0.45]
stagger = 0.5
joint_m = 0.03
joint_shade = 0.3
mottle = 0.08

[materials.cladding]
piece_m = [0.45, 0]
joint_m = 0.12
joint_shade = 0.2

[materials.boards]
piece_m = [0.16, 0]
joint_m = 0.02
joint_shade = 0.45
mottle = 0.15

[materials.roof_tiles]
piece_m = [0.3, 0.36]
stagger = 0.5
joint_m = 0.05
joint_shade = 0.28
mottle = 0.2

[materials.roofing]
piece_m = [2.4, 0]
joint_m = 0.08
joint_shade = 0.15
mottle = 0.07

[materials.stripes]
piece_m = [0.5, 0]
joint_m = 0.25
joint_shade = -0.7

[materials.railing]
piece_m = [0.14, 0]
joint_m = 0.08
joint_shade = 0.6

# Walls with windows. A rule sets the size of a bay with tileUV.

[materials.brick_sash]
piece_m = [0.3, 0.1]
stagger = 0.5
joint_m = 0.012
joint_shade = -0.25
mottle = 0.2
windows = { tile_m = [2.8, 3.4], size = [0.44, 0.54], sill = 0.27, panes = [2, 2], frame = "#eeeae0", glass = "#27323c", curtains = 0.6 }

[materials.stone_casement]
piece_m = [1.1, 0.425]
stagger = 0.5
joint_m = 0.018
joint_shade = 0.16
mottle = 0.06
windows = { tile_m = [2.8, 3.4], size = [0.44, 0.6], sill = 0.27, panes = [2, 3], recess_m = 0.22, frame = "#e9e6de", glass = "#27323c", curtains = 0.6 }

[materials.flats]
piece_m = [2.8, 3.4]
joint_m = 0.03
joint_shade = 0.2
mottle = 0.05
windows = { tile_m = [2.8, 3.4], size = [0.7, 0.52], sill = 0.27, panes = [3, 1], frame = "#33373b", glass = "#2f414f", mirror = 0.45, curtains = 0.5 }

[materials.cottage]
windows = { tile_m = [2.4, 3.0], size = [0.42, 0.48], sill = 0.3, panes = [2, 3], frame_m = 0.055, frame = "#f3efe6", glass = "#252e36", curtains = 0.6 }

[materials.clapboard]
piece_m = [0, 0.2]
joint_m = 0.025
joint_shade = 0.22
windows = { tile_m = [3.2, 2.8], size = [0.46, 0.46], sill = 0.33, panes = [2, 2], frame_m = 0.08, recess_m = 0.06, frame = "#f7f5ef", glass = "#2b3842", curtains = 0.6 }

[materials.dormers]
piece_m = [0.3, 0.3]
stagger = 0.5
joint_m = 0.03
joint_shade = 0.2
mottle = 0.15
windows = { tile_m = [2.8, 3.0], size = [0.36, 0.46], sill = 0.24, panes = [2, 1], frame_m = 0.12, recess_m = 0, frame = "#ddd8cc", glass = "#27323c" }

[materials.curtain_wall]
windows = { tile_m = [3.0, 3.8], size = [0.95, 0.78], sill = 0.2, panes = [2, 1], frame_m = 0.03, recess_m = 0.04, frame = "#55626d", glass = "#2c5a7c", mirror = 0.8 }

[materials.green_glass]
windows = { tile_m = [3.0, 3.8], size = [0.93, 0.84], sill = 0.14, panes = [1, 1], frame_m = 0.03, recess_m = 0.04, frame = "#6c7a78", glass = "#2a5c5c", mirror = 0.7 }

[materials.ribbon]
piece_m = [3.0, 0]
joint_m = 0.03
joint_shade = 0.2
mottle = 0.04
windows = { tile_m = [3.0, 3.8], size = [1.0, 0.5], sill = 0.28, panes = [2, 1], frame_m = 0.04, frame = "#3a3f44", glass = "#263c4e", mirror = 0.55, curtains = 0.3 }

[materials.piers]
piece_m = [1.2, 0.63]
stagger = 0.5
joint_m = 0.02
joint_shade = 0.15
mottle = 0.07
windows = { tile_m = [2.4, 3.8], size = [0.54, 0.66], sill = 0.24, panes = [2, 2], frame_m = 0.05, recess_m = 0.28, frame = "#4a4238", glass = "#26333f", mirror = 0.45, curtains = 0.35 }

[materials.clerestory]
piece_m = [0.45, 0]
joint_m = 0.12
joint_shade = 0.2
windows = { tile_m = [5, 8], size = [0.8, 0.16], sill = 0.7, panes = [4, 1], recess_m = 0.05, frame = "#c9ccce", glass = "#34454f" }

[materials.shop_window]
windows = { tile_m = [2.6, 2.7], size = [0.94, 0.8], sill = 0.17, panes = [1, 3], frame_m = 0.05, recess_m = 0.14, frame = "#6b5641", glass = "#3a3026", mirror = 0.4, shelves = [12, 3], curtains = 0.75, lit = 1 }

[materials.door]
windows = { tile_m = [1.3, 2.4], size = [0.6, 0.34], sill = 0.54, panes = [2, 2], frame_m = 0.04, recess_m = 0.04, frame = "#2c2622", glass = "#2c3439" }

[materials.shutter]
piece_m = [0, 0.3]
joint_m = 0.04
joint_shade = 0.3
' AS BLOB),2303086936);
INSERT INTO "pack_files" VALUES(0,'names.toml',CAST('[names]
main_streets = ["{} Avenue", "{} Avenue", "{} Road", "{} Boulevard"]
street_stems = [
    "Abbey", "Acacia", "Admiral", "Alder", "Alma", "Amber", "Anchor", "Apple", "Archer", "Argyll",
    "Ash", "Aspen", "Aster", "Badger", "Baker", "Barley", "Beacon", "Beech", "Bell", "Birch",
    "Bishop", "Blossom", "Bramble", "Brewer", "Bridge", "Brook", "Bugle", "Butler", "Cable",
    "Camellia", "Candle", "Canon", "Carter", "Castle", "Cedar", "Chalk", "Chandler", "Chapel",
    "Cherry", "Chestnut", "Cinder", "Clay", "Clock", "Clover", "Cobalt", "Comet", "Compass",
    "Cooper", "Copper", "Coral", "Crane", "Crown", "Curlew", "Cutler", "Cypress", "Daisy", "Dove",
    "Draper", "Duke", "Dyer", "Eagle", "Elder", "Elm", "Ember", "Empire", "Falcon", "Farrier",
    "Fennel", "Fern", "Ferry", "Finch", "Fletcher", "Flint", "Forge", "Fountain", "Fox", "Friar",
    "Fuller", "Garnet", "Glover", "Granite", "Guild", "Harbour", "Hare", "Harp", "Harvest",
    "Hatter", "Hawthorn", "Hazel", "Heather", "Heron", "Holly", "Honey", "Hope", "Indigo", "Iris",
    "Ivy", "Jasmine", "Jubilee", "Juniper", "Kestrel", "Kiln", "King", "Lantern", "Larch", "Lark",
    "Laurel", "Lavender", "Liberty", "Lilac", "Linden", "Linnet", "Lion", "Magnolia", "Mallow",
    "Maple", "Marble", "Mariner", "Mason", "Meadow", "Mercer", "Merlin", "Mill", "Mint",
    "Mulberry", "Myrtle", "Nightingale", "Nutmeg", "Oak", "Olive", "Opal", "Orchard", "Osprey",
    "Otter", "Paper", "Pear", "Pepper", "Pewter", "Pilgrim", "Pine", "Piper", "Plover", "Poplar",
    "Poppy", "Potter", "Primrose", "Prospect", "Quarry", "Queen", "Quill", "Quince", "Raven",
    "Regent", "Robin", "Rose", "Rowan", "Saddler", "Saffron", "Sage", "Sawyer", "Shepherd",
    "Silk", "Silver", "Slate", "Sorrel", "Sparrow", "Spindle", "Spring", "Spruce", "Starling",
    "Station", "Summer", "Swallow", "Swan", "Sycamore", "Tailor", "Tanner", "Teal", "Temple",
    "Thistle", "Thyme", "Tinker", "Tulip", "Union", "Velvet", "Vine", "Violet", "Walnut",
    "Warden", "Weaver", "Wheeler", "Willow", "Windmill", "Winter", "Wren", "Yarrow", "Yew",
]
place_stems = [
    "Aldermoor", "Ashcombe", "Barrowfield", "Bellhaven", "Birchley", "Blackmere", "Brackenby",
    "Brightwater", "Calderwick", "Carrowmore", "Coldbrook", "Cranmere", "Dunhollow", "Eastmarch",
    "Elderstow", "Emberton", "Fairholme", "Fallowgate", "Fernleigh", "Foxbury", "Glenmarrow",
    "Greyford", "Harrowden", "Hartsmere", "Hazelwick", "Highcombe", "Hollinshaw", "Ivesham",
    "Kestwick", "Kingsmoor", "Larkhaven", "Lindenholt", "Marlstead", "Merrowby", "Millhaven",
    "Netherfold", "Northwold", "Oakhanger", "Ormsley", "Penhallow", "Quarrendon", "Ravensholt",
    "Redmarsh", "Rookwell", "Rushmoor", "Saltmarsh", "Silverstow", "Southmere", "Stonewick",
    "Thornleigh", "Underhill", "Wexcombe", "Whitmere", "Willowmead", "Wrenbury", "Yarrowby",
]
' AS BLOB),2030533731);
INSERT INTO "pack_files" VALUES(0,'pack.toml',CAST('# The default city. docs/packs.md explains every key.
format = 1
name = "metropolis"
version = "1.0.0"
description = "Towers that fade into boulevards, an old town, works and garden suburbs."
' AS BLOB),2159512205);
INSERT INTO "pack_files" VALUES(0,'streets.toml',CAST('[land]
ground_level_m = 0
zone_m = 1500
intensity_scale_m = 3000
origin_intensity = 0.78
avenue_spacing_m = 400
flow_scale_m = 2300
flow_warp = 0.42
zone_turn_deg = 10
naming_cell_m = 2400
name_bend_deg = 35
lot_radius_m = 36

[main_streets]
cell_m = 800
width_m = 13
pavement_m = 4.5
edge_margin_m = 30
clearance_m = 56
min_angle_deg = 50
interface_gap_m = 85
crossing_angle_deg = 24
junction_spacing_m = 70
segment_m = 115
mouth_spacing_m = 38
bend_cost = 9
off_axis_cost = 1.5
off_avenue_cost = 2.5
join_cost = 5
road = "avenue"
kerb = "kerb"
furniture_spacing_m = 18
' AS BLOB),1672952515);
INSERT INTO "pack_files" VALUES(0,'rules/downtown.cga',CAST('// Towers on podiums, tallest where the city is most intense, among older mid-rise blocks.

import parts: "parts.cga"
import older: "mid_rise.cga"

attr intensity = 0.8
attr blockRandom = 0.5

attr storey = 3.8
attr luck = rand()
attr ambition = clamp((intensity - 0.55) * 3, 0.25, 1.2) * (0.65 + 0.7 * blockRandom)
attr slenderness = min(min(scope.sx, scope.sz), sqrt(geometry.area))
attr storeys = rint(min(8 + 52 * ambition * luck * luck * luck + 9 * luck, slenderness * 2))
attr podiumStoreys = rint(rand(2, 5))
attr style = 26%: "curtain_wall" 14%: "green_glass" 24%: "ribbon" else: "piers"
attr isTower = slenderness > 17 && p(0.7)

const isGlass = style == "curtain_wall" || style == "green_glass"
const bay = case style == "piers": 2.4 else: 3
const wall = case isGlass: (40%: "#4d6273" 30%: "#93a1ab" else: "#333d46")
             case style == "ribbon": (45%: "#e2dfd6" 25%: "#b9b4aa" 15%: "#9d7660" else: "#55595e")
             else: (35%: "#d8c9ac" 25%: "#c2a98a" 20%: "#a8735a" else: "#cfcbc2")
const stone = case isGlass: "#c9c5bb" else: wall
const crown = 0.7

Lot -->
    case !isTower: older.Lot
    else:
        color(stone) texture("render") extrude(podiumStoreys * storey + crown)
        comp(f) { street.front: PodiumFront | side = PodiumWindows | top: parts.Roofing Tower }

PodiumWindows -->
    texture(case isGlass: "ribbon" else: style) tileUV(0, ~bay, storey)
PodiumFront -->
    case parts.far: PodiumWindows
    else:
        split(y) { storey: texture("ashlar") parts.OnShops(9)
                 | ~1: PodiumWindows Pilasters
                 | crown: Wall. parts.OnCornice(0.7, 0.45) }
Pilasters -->
    case parts.near && style == "piers": split(x) { ~bay: split(x) { 0.3: parts.OnLedge(0.18) | ~1: NIL } }*
    else: NIL

Tower -->
    case style == "piers": offset(-1.5, inside) Tier(rint((storeys - podiumStoreys) * 0.62), 2)
    else: offset(-2.2, inside) Tier(storeys - podiumStoreys, 0)

// Stone towers step back twice on the way up.
Tier(count, stepsLeft) -->
    color(wall) extrude(max(count, 1) * storey + crown)
    comp(f) { side = texture(style) tileUV(0, ~bay, storey) | top: TierTop(count, stepsLeft) }
TierTop(count, stepsLeft) -->
    case stepsLeft > 0 && min(scope.sx, scope.sy) > 12:
        parts.Roofing offset(-2.2, inside) Tier(rint(count * 0.4), stepsLeft - 1)
    else: Top
Top -->
    case style == "piers" && storeys > 20:
        parts.Roofing offset(-1.2, inside) color(spire) texture("roofing") roofPyramid(byHeight, 13)
    else: parts.Roofing Mast offset(-min(scope.sx, scope.sy) * 0.24, inside) PlantRoom
const spire = 55%: "#6fa08e" 25%: "#5d636b" else: "#b99a58"

PlantRoom -->
    color("#a3a5a6") texture("cladding") parts.OnLedge(4.5)
Mast -->
    case storeys > 30: s(0.9, 0.9, 0) center(xy) color("#c9cbcd") roofPyramid(byHeight, 30)
    else: NIL
' AS BLOB),1370631729);
INSERT INTO "pack_files" VALUES(0,'rules/industry.cga',CAST('// Sheds, brick works under saw-tooth roofs, and tank farms.

import parts: "parts.cga"
import open: "open_space.cga"

attr onMainStreet = false

attr height = rand(7, 10.5)
attr kind = 52%: "shed" 34%: "works" else: "tanks"

const cladding = 26%: "#b9bfc2" 20%: "#6f8ea3" 16%: "#d6d0bf" 14%: "#7f9482" 12%: "#a65a48" else: "#5d666e"
const sheeting = 45%: "#aeb3b5" 30%: "#8b9194" else: "#c9c8c0"
const brick = 50%: "#96553f" 30%: "#7f4a3b" else: "#b3865f"

Lot -->
    setback(6) { street.front: NIL | remainder: offset(-2, inside) Site }

Site -->
    case kind == "tanks" && geometry.area > 0.9 * scope.sx * scope.sz && min(scope.sx, scope.sz) > 14:
        color("#dcdcd6") texture("roofing") split(x) { ~15: split(z) { ~15: Tank }* }*
    case kind == "works": Works
    else: Shed

Tank -->
    case geometry.area < 0.99 * scope.sx * scope.sz: NIL
    else: s(min(scope.sx, scope.sz) - 2, height, min(scope.sx, scope.sz) - 2) center(xz) Drum
Drum -->
    primitiveCylinder(12) comp(f) { side = Steel. } t(0, ''1, 0) s(''1, 1.2, ''1) primitiveCone(12)

Shed -->
    color(cladding) texture("cladding") extrude(height)
    comp(f) { street.front: ShedFront | side = ShedWall | top: ShedRoof }
ShedWall -->
    texture("clerestory") tileUV(0, ~5, ''1)
ShedFront -->
    ShedWall Docks
ShedRoof -->
    roofGable(byHeight, 2.2, 0.4, 0.4)
    comp(f) { vertical = Gable. | all = color(sheeting) texture("roofing") Sheets. parts.Soffit }

Docks -->
    case parts.far: NIL
    else: s(''1, 4.4, 0) split(x) { ~9: split(x) { ~1: NIL | 4: Dock | ~1: NIL } }*
Dock -->
    split(y) { ~1: color("#d8d6cf") texture("shutter") parts.OnLedge(0.1)
             | 0.25: color("#d0a53c") texture("render") parts.OnLedge(0.9) }

Works -->
    color(brick) texture("brick") Stack extrude(7.6)
    comp(f) { street.front: WorksFront | side = WorksWall | top: split(x) { ~9: Tooth }* }
WorksWall -->
    texture("brick_sash") tileUV(0, ~3.2, 3.8)
WorksFront -->
    WorksWall parts.OnSills(3.2, 3.8, 0.44, 0.27) WorksCornice
WorksCornice -->
    case parts.far: NIL
    else: parts.OnCornice(0.5, 0.3)
Tooth -->
    roofShed(byHeight, 2.8, 3)
    comp(f) { vertical = Gable. | all = color(sheeting) texture("roofing") }
Stack -->
    case p(0.3) && geometry.area > 0.75 * scope.sx * scope.sz:
        s(2.2, rand(22, 34), 2.2) center(xz) primitiveCylinder(6)
    else: NIL

Yard -->
    NIL

Kerbside -->
    case p(0.4): open.Lamp(7.5)
    else: NIL
' AS BLOB),2479073829);
INSERT INTO "pack_files" VALUES(0,'rules/mid_rise.cga',CAST('// Terraces of four to eight storeys, with shops along the main streets.

import parts: "parts.cga"

attr intensity = 0.5
attr blockRandom = 0.5
attr onMainStreet = false

attr storey = 3.4
attr bay = rand(2.6, 3.1)
attr storeys = rint(2.2 + 3.5 * intensity + 1.5 * blockRandom + rand(-0.8, 1.2)) + onMainStreet
attr style = 42%: "brick" 42%: "stone" else: "modern"
attr hasShops = onMainStreet || p(0.3)
attr hasBalconies = style != "brick" && p(0.65)
attr roof = case style == "modern": "flat"
            case style == "stone": (60%: "mansard" else: "flat")
            else: (35%: "gable" else: "flat")

const wall = case style == "brick":
                 (28%: "#9c5540" 22%: "#b0694b" 18%: "#7f4a3b" 17%: "#c49a6c" else: "#8c6a58")
             case style == "stone":
                 (28%: "#e0d3b8" 20%: "#d6c19c" 18%: "#e6ddcc" 12%: "#dbb79c" 12%: "#c4c6bc"
                  else: "#dfc587")
             else: (40%: "#dcdad4" 30%: "#aeb2b4" else: "#c7ab8c")
const windows = case style == "brick": "brick_sash" case style == "stone": "stone_casement" else: "flats"
const blank = case style == "brick": "brick" else: "render"
const base = case style == "stone": "ashlar" else: blank
const parapet = 0.85
const slate = 55%: "#5f6772" 25%: "#737a80" else: "#8a5a48"

Lot -->
    color(wall) texture(blank) extrude(storeys * storey + parapet)
    comp(f) { street.front: Front | street.back = Windows | side = PartyWall. | top: Roof }

Windows -->
    texture(windows) tileUV(0, ~bay, storey)

Front -->
    case scope.sx < 2.2: Wall.
    case parts.far: Windows
    else:
        split(y) { storey: GroundFloor | ~1: Windows Reliefs | parapet: Wall. parts.OnCornice(0.8, 0.5) }

GroundFloor -->
    texture(base) Entrances StringCourse
Entrances -->
    case hasShops: parts.OnShops(7.5)
    else: split(x) { ~bay: GroundBay }*
GroundBay -->
    case split.index == floor(split.total / 2): parts.OnDoor(1.4, 2.6)
    else: Windows parts.OnSills(bay, storey, 0.44, 0.27)
StringCourse -->
    case parts.near: t(0, storey, 0) s(''1, 0.22, 0) color(parts.trim) texture("render") parts.OnLedge(0.16)
    else: NIL

Reliefs -->
    case !parts.near: NIL
    case hasBalconies: split(y) { ~storey: BalconyFloor }*
    else: parts.OnSills(bay, storey, (case style == "modern": 0.7 else: 0.44), 0.27)
BalconyFloor -->
    case style == "modern": split(x) { ~bay: BalconyBay }*
    case split.index == 1 || split.index == split.total - 1:
        s(scope.sx - 1, 1.06, 0) center(x) t(0, 0.3, 0) parts.OnBalcony
    else: parts.OnSills(bay, storey, 0.44, 0.27)
BalconyBay -->
    case split.index % 3 == 1: s(''0.9, 1.06, 0) center(x) t(0, 0.3, 0) parts.OnBalcony
    else: NIL

Roof -->
    case roof == "mansard": Mansard offset(-1.1, inside) t(0, 0, 2.8) color(slate) texture("roofing")
    case roof == "gable": parts.Chimney(4.2) roofGable(byHeight, 3.4, 0, 0, false, 0) parts.Pitched(slate)
    else: parts.FlatRoof
Mansard -->
    parts.Chimney(4.2) roofHip(68.55)
    split(y) { 2.8: color(slate) texture("dormers") tileUV(0, ~bay, ''1) }
' AS BLOB),454917227);
INSERT INTO "pack_files" VALUES(0,'rules/old_town.cga',CAST('// Narrow painted houses under steep tiled roofs.

import parts: "parts.cga"
import open: "open_space.cga"

attr blockRandom = 0.5
attr onMainStreet = false

attr storey = rand(2.9, 3.2)
attr bay = rand(2.2, 2.6)
attr storeys = rint(2.4 + blockRandom + rand(-0.5, 1)) + onMainStreet
attr hasShop = p(0.3 + 0.5 * onMainStreet)
attr gableToStreet = scope.sx < 13 && p(0.55)
attr hasShutters = p(0.45)
attr roofHeight = clamp((case gableToStreet: scope.sx else: scope.sz) * rand(0.36, 0.5), 2.5, 6)

const wall = 17%: "#ecdcb8" 14%: "#e5bd72" 12%: "#d99a74" 12%: "#f0e9da" 9%: "#c9745a" 9%: "#b7c6b0"
             9%: "#a9bfcc" 9%: "#e3b7a6" else: "#d8c8a8"
const tiles = 35%: "#b05a3c" 28%: "#9c4f38" 20%: "#bf6f48" 10%: "#7d4a3c" else: "#626771"
const shutters = 35%: "#3f6652" 25%: "#48647e" 20%: "#6e4a34" else: "#8a3a30"

Lot -->
    color(wall) texture("render") extrude(storeys * storey)
    comp(f) { street.front: Front | street.back = Windows | side = PartyWall. | top: Roof }

Windows -->
    texture("cottage") tileUV(0, ~bay, storey)

Front -->
    case scope.sx < 2: Wall.
    case parts.far: Windows
    else: split(y) { storey: GroundFloor | ~1: Windows Reliefs }

GroundFloor -->
    case hasShop: parts.OnShops(8)
    else: Plinth split(x) { ~bay: GroundBay }*
GroundBay -->
    case split.index == 1: parts.OnDoor(1.2, 2.3)
    else: Windows parts.OnSills(bay, storey, 0.42, 0.3)
Plinth -->
    case parts.near: s(''1, 0.2, 0) color("#9a9184") texture("ashlar") parts.OnSill(0.08)
    else: NIL

Reliefs -->
    case !parts.near: NIL
    case hasShutters: parts.OnCornice(0.35, 0.25) split(y) { ~storey: split(x) { ~bay: Shutters }* }*
    else: parts.OnCornice(0.35, 0.25) parts.OnSills(bay, storey, 0.42, 0.3)
Shutters -->
    t(0, ''0.3, 0.04) s(''0.8, ''0.48, 0) center(x) color(shutters) texture("shutter")
    split(x) { ~1: Leaf. | ''0.53: NIL | ~1: Leaf. }

Roof -->
    case gableToStreet: parts.Chimney(roofHeight + 0.6) roofGable(byHeight, roofHeight, 0, 0, false, 1) Slopes
    else: parts.Chimney(roofHeight + 0.6) roofGable(byHeight, roofHeight, 0.4, 0, false, 0) Slopes
Slopes -->
    comp(f) { street.front: Gable | vertical = PartyWall. | all = parts.Slopes(tiles) }
Gable -->
    case parts.far || scope.sy < 3.6: Wall.
    else: split(x) { ~1: Wall. | bay: split(y) { 2.6: texture("cottage") tileUV(0, ''1, ''1) | ~1: Wall. } | ~1: Wall. }

// Only the main streets have room for trees.
Kerbside -->
    case onMainStreet: open.AvenueSide
    case p(0.4): open.Lamp(4.6)
    else: NIL
' AS BLOB),2961579604);
INSERT INTO "pack_files" VALUES(0,'rules/open_space.cga',CAST('// The start rules that districts share. A district''s own file may define any of them instead.

import parts: "parts.cga"
import plants: "plants.cga"

attr onMainStreet = false

Park -->
    offset(-1.1, inside) Lawn plants.Grove(13, woodiness, 11)
const woodiness = 30%: 0.12 40%: 0.45 else: 0.8

Yard -->
    offset(-1.2, inside) Lawn plants.Grove(13, 0.4, 9)

Lawn -->
    case parts.near: texture("lawn") parts.OnLedge(0.07)
    else: t(0, 0.07, 0) texture("lawn")

Square -->
    case geometry.area < 250 || geometry.area < 0.62 * scope.sx * scope.sz: NIL
    else: Feature
Feature -->
    35%: s(7, 0.55, 7) center(xz) Fountain
    else: offset(-4, inside) Lawn plants.Grove(9, 0.7, 8)
Fountain -->
    case parts.far: NIL
    else:
        color("#cfc7b6") texture("render")
        Basin Tier(0.6, 2.3, 0) Tier(2.6, 0.25, 1.5) Tier(1.2, 0.2, 2.3)
Basin -->
    primitiveCylinder(12) Stone. s(''0.88, ''1.08, ''0.88) center(xz) color(1, 1, 1) texture("water")
Tier(width, height, level) -->
    s(width, height, width) center(xz) t(0, level, 0) primitiveCylinder(8)

Parking -->
    offset(-0.8, inside) t(0, 0.05, 0)
    split(z) { { 5: texture("bays") | ~6: color("#66676a") texture("render") }* | 5: texture("bays") }

// A square metre of pavement, with the road in front.
Kerbside -->
    case onMainStreet: AvenueSide
    else: StreetSide
AvenueSide -->
    70%: StreetTree
    else: Lamp(7.5)
StreetSide -->
    30%: StreetTree
    35%: Lamp(5.5)
    else: NIL
StreetTree -->
    plants.Tree(rand(6.5, 8.5)) TreePit
TreePit -->
    case parts.near: t(0, 0.02, 0) color("#5a4c3e") texture("render")
    else: NIL

Lamp(height) -->
    case parts.near: color("#3c4246") texture("render") Post(height) Arm(height)
    else: NIL
Post(height) -->
    s(0.14, height, 0.14) center(xz) primitiveCylinder(5)
Arm(height) -->
    s(0.09, 0.09, 1.5) center(x) t(0, height - 0.09, 0.5) primitiveCube() Iron. Lantern
Lantern -->
    s(0.3, 0.12, 0.7) center(x) t(0, -0.1, 0.9) color("#f4e9c4") texture("lit")

// What a lot gets when its own rules fail or run over budget.
StandBy -->
    color("#b8b4ac") extrude(9)
' AS BLOB),3195874861);
INSERT INTO "pack_files" VALUES(0,'rules/parts.cga',CAST('// Pieces that every district shares. Rules that start with "On" take a wall; the rest say what
// they take. Random choices that shape or colour a building belong in attributes, which are the
// same at every level of detail.

import signs: "signs.cga"

attr lod = 0  // set by the game: 0 near, 1 middle, 2 far
const near = lod == 0
const far = lod == 2

const trim = 50%: "#e9e3d5" 30%: "#d9d0bd" else: "#f1eee6"
const roofColour = 30%: "#7c7a78" 25%: "#8e8a84" 20%: "#66676b" 15%: "#a39d92" else: "#7d6f66"
paint = 16%: "#7a2a28" 16%: "#23493c" 16%: "#233a5c" 14%: "#2a2a2c" 10%: "#b5822e"
        10%: "#5a2c48" 9%: "#2f6f78" else: "#b04a2e"

// A slab that stands out from a wall.
OnLedge(depth) -->
    extrude(depth) comp(f) { bottom: NIL | all = Stone. }

// The same without its ends, which are too small to see on a sill.
OnSill(depth) -->
    extrude(depth) comp(f) { bottom: NIL | world.up = Stone. | world.down = Stone. | top: Stone. }

OnCornice(height, depth) -->
    color(trim) texture("render")
    split(y) { ~1: NIL | height * 0.55: OnCorniceBed(depth * 0.45) | height * 0.45: OnLedge(depth) }
OnCorniceBed(depth) -->
    case near: OnLedge(depth)
    else: NIL

// Under each window of a wall that is tiled with the same bay and storey.
OnSills(bay, storey, width, sill) -->
    case near:
        color(trim) texture("render")
        split(y) { ~storey: split(y) { ~1: NIL | 0.12: OnSillRow(bay, width) | ''(1 - sill): NIL } }*
    else: NIL
OnSillRow(bay, width) -->
    split(x) { ~bay: split(x) { ~1: NIL | ''(width + 0.08): OnSill(0.12) | ~1: NIL } }*

OnBalcony -->
    split(y) { 0.16: color(trim) texture("render") OnLedge(0.85) | 0.9: OnRailing }
OnRailing -->
    color("#5d6064") texture("railing")
    extrude(0.8) comp(f) { bottom: NIL | world.side = Rail. reverseNormals Rail. }

OnDoor(width, height) -->
    split(x) { ~1: Wall. | width: split(y) { height: OnDoorLeaf | ~1: Wall. } | ~1: Wall. }
OnDoorLeaf -->
    color(paint) texture("door") tileUV(0, ''1, ''1)

OnShops(width) -->
    case scope.sx < 4: Wall.
    else: split(x) { ~width: split(x) { 0.35: Pier. | ~1: OnShop(paint) | 0.35: Pier. } }*
OnShop(colour) -->
    color(colour) texture("render")
    split(y) { ~1: OnShopGlass | 0.6: OnFascia(colour) | 0.15: Beam. }
OnShopGlass -->
    case near && scope.sx > 4: split(x) { ~1: OnShopWindow | 1.2: OnShopDoor }
    else: OnShopWindow
OnShopWindow -->
    texture("shop_window") tileUV(0, ~2.6, ''1)
OnShopDoor -->
    texture("door") tileUV(0, ''1, ''1)
OnFascia(colour) -->
    case near: OnLedge(0.14) OnSign OnAwning
    else: Fascia.
OnSign -->
    s(''1, 0.32, 0) center(y) t(0, 0, 0.16) color("#f4ead0") texture("lit") signs.Sign
OnAwning -->
    40%: t(0, 0, 0.14) s(''1, 1.35, 0) r(112, 0, 0) texture("stripes") Cloth. reverseNormals Cloth.
    else: NIL

// Takes the top of a building. The parapet is hollowed out of it, so the outline stays the same.
FlatRoof -->
    case far: Roofing
    else: offset(-0.35) comp(f) { border = color(trim) texture("render") | inside: RoofWell }
RoofWell -->
    extrude(-0.6) reverseNormals
    comp(f) { world.up: Roofing RoofPlant | world.side = color(trim) texture("render") }
Roofing -->
    color(roofColour) texture("roofing")
RoofPlant -->
    case geometry.area > 90 && geometry.area > 0.75 * scope.sx * scope.sy:
        s(rand(2.5, 4.5), rand(2.5, 4), 0) center(xy) t(rand(-2, 2), rand(-1.5, 1.5), 0)
        color("#b4b2ad") texture("cladding") OnLedge(rand(1.6, 2.6))
    else: NIL

// Takes a pitched roof.
Pitched(colour) -->
    comp(f) { vertical = Gable. | all = Slopes(colour) }
Slopes(colour) -->
    color(colour) texture("roof_tiles") Tiles. Soffit
Soffit -->
    case far: NIL
    else: reverseNormals color(trim) texture("render")

// Takes the top of a building.
Chimney(height) -->
    case far || geometry.area < 0.75 * scope.sx * scope.sy: NIL
    else:
        s(0.7, 1.2, 0) center(xy) t(rand(-2.2, 2.2), rand(-1, 1), 0)
        color("#96604b") texture("brick") OnLedge(height)
' AS BLOB),2591215636);
INSERT INTO "pack_files" VALUES(0,'rules/plants.cga',CAST('// Trees. Each rule takes a piece of ground.

import parts: "parts.cga"

foliage = 28%: "#5c8a3c" 26%: "#4b7a38" 22%: "#6f9a42" 14%: "#3f6b3a" 7%: "#93a343" else: "#b58a3a"

// At the middle of the ground, unless that is too ragged for its middle to be inside it.
Tree(height) -->
    case geometry.area < 0.62 * scope.sx * scope.sz: NIL
    else: s(height * 0.62, height, height * 0.62) center(xz) Grown(foliage, rand(360))

Grown(colour, turn) -->
    r(scopeCenter, 0, turn, 0) Crown(colour) Trunk

Trunk -->
    case parts.far: NIL
    case parts.near: s(0.3, ''0.5, 0.3) center(xz) primitiveCylinder(6) Bark
    else: s(0.36, ''0.5, 0.36) center(xz) primitiveCylinder(3) Bark
Bark -->
    color("#5e4c3c") texture("render") comp(f) { side = Wood. }

Crown(colour) -->
    color(colour) texture("leaves") t(0, ''0.34, 0) s(''1, ''0.66, ''1) Foliage
Foliage -->
    case parts.far: s(''1.15, ''1.1, ''1.15) center(xyz) primitiveSphere(4, 2)
    case parts.near: Clump(0.78, 0, 0.12, 0) Bough(0) Bough(120) Bough(240)
    else: primitiveSphere(6, 3)
Bough(angle) -->
    Clump(rand(0.55, 0.68), 0.24 * cos(angle), rand(-0.2, -0.02), 0.24 * sin(angle))
Clump(size, x, y, z) -->
    s(''size, ''(size * 0.92), ''size) center(xyz) t(''(x / size), ''(y / size), ''(z / size))
    primitiveSphere(7, 4)

// Trees about `spacing` apart, in `share` of the places.
Grove(spacing, share, height) -->
    split(x) { ~spacing: split(z) { ~spacing: Place(share, height) }* }*
Place(share, height) -->
    case p(share) && min(scope.sx, scope.sz) > 3.5:
        t(''rand(-0.22, 0.22), 0, ''rand(-0.22, 0.22)) Tree(height * rand(0.7, 1.25))
    else: NIL
' AS BLOB),3234035174);
INSERT INTO "pack_files" VALUES(0,'rules/signs.cga',CAST('// Shop signs, in letters made of upright and level strokes. Takes a strip of wall.

Sign -->
    case scope.sx < 2.8: NIL
    else: Word
Word -->
    6%: s(4 * pitch, ''1, 0) center(x) split(x) { ~1: C | ~1: A | ~1: F | ~1: E }
    6%: s(5 * pitch, ''1, 0) center(x) split(x) { ~1: H | ~1: O | ~1: T | ~1: E | ~1: L }
    6%: s(4 * pitch, ''1, 0) center(x) split(x) { ~1: F | ~1: I | ~1: S | ~1: H }
    6%: s(3 * pitch, ''1, 0) center(x) split(x) { ~1: T | ~1: E | ~1: A }
    6%: s(5 * pitch, ''1, 0) center(x) split(x) { ~1: S | ~1: H | ~1: O | ~1: E | ~1: S }
    6%: s(4 * pitch, ''1, 0) center(x) split(x) { ~1: H | ~1: A | ~1: T | ~1: S }
    6%: s(6 * pitch, ''1, 0) center(x) split(x) { ~1: C | ~1: H | ~1: E | ~1: E | ~1: S | ~1: E }
    6%: s(4 * pitch, ''1, 0) center(x) split(x) { ~1: P | ~1: I | ~1: E | ~1: S }
    6%: s(5 * pitch, ''1, 0) center(x) split(x) { ~1: S | ~1: U | ~1: S | ~1: H | ~1: I }
    6%: s(5 * pitch, ''1, 0) center(x) split(x) { ~1: T | ~1: O | ~1: O | ~1: L | ~1: S }
    6%: s(6 * pitch, ''1, 0) center(x) split(x) { ~1: C | ~1: O | ~1: F | ~1: F | ~1: E | ~1: E }
    6%: s(6 * pitch, ''1, 0) center(x) split(x) { ~1: O | ~1: P | ~1: T | ~1: I | ~1: C | ~1: S }
    6%: s(5 * pitch, ''1, 0) center(x) split(x) { ~1: P | ~1: H | ~1: O | ~1: T | ~1: O }
    6%: s(7 * pitch, ''1, 0) center(x) split(x) { ~1: C | ~1: L | ~1: O | ~1: T | ~1: H | ~1: E | ~1: S }
    6%: s(6 * pitch, ''1, 0) center(x) split(x) { ~1: S | ~1: P | ~1: I | ~1: C | ~1: E | ~1: S }
    else: s(5 * pitch, ''1, 0) center(x) split(x) { ~1: L | ~1: O | ~1: T | ~1: T | ~1: O }

const pitch = 0.34

// In shares of a letter''s place.
Stroke(x, y, width, height) -->
    t(''x, ''y, 0) s(''width, ''height, 0)
Upright(x) --> Stroke(x, 0, 0.17, 1)
Bar(y) --> Stroke(0.15, y, 0.7, 0.18)

A --> P Stroke(0.68, 0, 0.17, 0.5)
C --> L Bar(0.82)
E --> F Bar(0)
F --> Upright(0.15) Bar(0.82) Stroke(0.15, 0.41, 0.58, 0.18)
H --> Upright(0.15) Upright(0.68) Bar(0.41)
I --> Upright(0.415)
L --> Upright(0.15) Bar(0)
O --> U Bar(0.82)
P --> Upright(0.15) Bar(0.82) Bar(0.41) Stroke(0.68, 0.5, 0.17, 0.5)
S --> Bar(0) Bar(0.41) Bar(0.82) Stroke(0.15, 0.5, 0.17, 0.5) Stroke(0.68, 0, 0.17, 0.5)
T --> I Bar(0.82)
U --> L Upright(0.68)
' AS BLOB),7330443);
INSERT INTO "pack_files" VALUES(0,'rules/suburb.cga',CAST('// Detached houses with a drive, a hedge and a garden.

import parts: "parts.cga"
import plants: "plants.cga"
import open: "open_space.cga"

attr blockRandom = 0.5
attr onMainStreet = false

attr storey = 2.8
attr storeys = case p(0.45 + 0.5 * blockRandom): 2 else: 1
attr houseWidth = rand(9.5, 12.5)
attr houseDepth = rand(8, 10)
attr frontGarden = 4.5 + 2 * blockRandom
attr isBrick = p(0.3)
attr hasHipRoof = p(0.45)
attr hasHedge = p(0.6)

const wall = case isBrick: (55%: "#a4624a" else: "#c0946c")
             else: (26%: "#f0ece0" 18%: "#e8d9ae" 16%: "#b4c6d2" 14%: "#c1cdb4" 13%: "#e0c0a8" else: "#c9c6bf")
const tiles = 30%: "#5c5f66" 24%: "#99543e" 20%: "#6e5648" 14%: "#b0664a" else: "#474b52"

Lot -->
    setback(frontGarden) { street.front = FrontGarden | remainder: Plot } Fences

Plot -->
    setback(1.3) { street.side: NIL | street.back: NIL
                 | remainder: split(z) { ~1: BackGarden | houseDepth: HouseRow } }
HouseRow -->
    split(x) { ~1: NIL | houseWidth: House | ~1: NIL }

House -->
    case geometry.area < 28: NIL
    else:
        color(wall) texture(case isBrick: "brick" else: "render") extrude(storeys * storey)
        comp(f) { front: Front | side = Windows | top: Roof }
Windows -->
    texture(case isBrick: "brick_sash" else: "clapboard") tileUV(0, ~3.3, storey)
Front -->
    case parts.far || scope.sx < 8.3: Windows
    else: split(y) { storey: split(x) { ~3.3: GroundBay }* | ~1: Windows Sills }
GroundBay -->
    case split.index == 1: parts.OnDoor(1.1, 2.2) Porch Path
    else: Windows Sills
Sills -->
    parts.OnSills(3.3, storey, 0.46, (case isBrick: 0.27 else: 0.33))
Porch -->
    s(2, 0.16, 0) center(x) t(0, 2.35, 0) color(parts.trim) texture("render") parts.OnLedge(1.1)
Path -->
    s(1.3, 0.05, 0) center(x) color(1, 1, 1) texture("flagstones") parts.OnSill(frontGarden)

Roof -->
    case hasHipRoof: parts.Chimney(3.4) roofHip(byHeight, 2.6, 0.5) parts.Pitched(tiles)
    else: parts.Chimney(3.8) roofGable(byHeight, 3, 0.5, 0.35) parts.Pitched(tiles)

FrontGarden -->
    case !parts.far && p(0.4): split(x) { 5: plants.Tree(rand(4, 6.5)) }
    else: NIL
BackGarden -->
    case scope.sz > 4 && p(0.6): split(x) { ~1: NIL | ~1: plants.Place(1, 9) | ~rand(0.1, 2): NIL }
    else: NIL

Fences -->
    case parts.far: NIL
    else: setback(0.6) { street.front: Hedge | street.back: Fence }
Hedge -->
    case hasHedge: split(x) { ~1: Clipped | 5.4: NIL | ~1: Clipped }
    else: NIL
Clipped -->
    texture("hedge") parts.OnLedge(1.05)
Fence -->
    texture("hedge") parts.OnLedge(1.7)

Yard -->
    plants.Grove(14, 0.45, 10)

Kerbside -->
    case onMainStreet: open.AvenueSide
    case p(0.3): open.Lamp(5.5)
    else: NIL
' AS BLOB),2798560183);
INSERT INTO "pack_files" VALUES(0,'guide/about_me.smil',CAST('<par>
  <speech id="me">
    I''m {guide}, your guide. <mark id="musing"/>I once set out to walk every street in the city.
    <mark id="joke"/>I''m not quite finished.
  </speech>
  <speech-animation affect="smile" intensity="0.6" content-id="me" content-end="musing"/>
  <action channel="eyes" action-type="turning" intensity="0.5" content-id="me" content-begin="musing" content-end="joke">
    <parameter>LookUp</parameter>
  </action>
  <speech-animation affect="smile" content-id="me" content-begin="joke"/>
</par>
' AS BLOB),476190539);
INSERT INTO "pack_files" VALUES(0,'guide/dialogue.toml',CAST('# What the guide says. docs/dialogue.md explains the keys, and the facts in {braces}.

# Offered after any node that has none of its own.
choices = [
    "Take me to a park", "Give me a tour", "Where am I?", "What is that building?",
    "What else can you do?", "Goodbye",
]

[names]
guide = [
    "Ada", "Amara", "Bea", "Cleo", "Dara", "Edie", "Elena", "Freya", "Hana", "Ida", "Imogen",
    "Iris", "Jo", "Juno", "Kit", "Leila", "Lena", "Lucy", "Mabel", "Maya", "Mina", "Nadia", "Nell",
    "Nina", "Nora", "Olive", "Pia", "Priya", "Robin", "Rosa", "Sasha", "Tess", "Vera", "Zoe",
]
park = ["{} Park", "{} Park", "{} Fields", "{} Common"]
square = ["{} Square", "{} Square", "{} Plaza"]
tower = ["{} Tower", "{} Tower", "the {} Building"]
building = ["{} House"]

[words]
ahead = "straight ahead"
behind = "behind you"
left = "off to your left"
right = "off to your right"
park = "park"
square = "square"
shop = "shop"
tallest = "tall building"
building = "building"
metres = "{} metres"
kilometres = "{} kilometres"
shop_on = "the shop on {}"
lost_for_words = "Sorry, I''ve lost my thread. Ask me something else?"

[district_kinds]
downtown = "downtown, where the towers grow"
old_town = "the old town, all lanes and cobbles"
midtown = "midtown, with flats upstairs and life downstairs"
boulevards = "the grand part of town, where the streets run in rings"
industry = "the working end of town, all sheds and yards"
suburb = "the suburbs, where every house has its lawn"

[turns]
turn_left = ["Turn left onto {street}.", "Left here, onto {street}.", "We turn left onto {street}."]
turn_right = ["Turn right onto {street}.", "Right here, onto {street}.", "We turn right onto {street}."]
bear_left = "Bear left onto {street}."
bear_right = "Bear right onto {street}."
turn_back = "We cross here, and go back along {street}."
carry_on = ["Straight on, along {street}.", "We carry on along {street}."]

# These lead from any node that has no edge of its own by the same name.
[edges]
start = "welcome"
unknown = "puzzled"
greet = "hello"
help = "help"
repeat = "nothing_said"
stop = "stop"
follow_me = "follow"
goodbye = "goodbye"
thanks = "welcome_thanks"
yes = "yes_to_what"
no = "never_mind"
who_are_you = "about_me"
where_am_i = "here"
what_street = "street"
what_district = "district"
what_building = "building"
find = "found"
how_far = "distance"
take_me = "set_off"
tour = "tour"
nothing_meant = "where_to"
none_known = "none_known"
already_there = "already_there"
no_route = "no_route"
reached_park = "at_park"
reached_square = "at_square"
reached_shop = "at_shop"
reached_tallest = "at_tallest"
reached_building = "at_building"
tour_goes_on = "next_sight"
tour_ends = "tour_over"

# Meeting and parting

[nodes.welcome]
script = "welcome.smil"
say = "Hello! I''m {guide}. Where shall we go?"

[nodes.hello]
say = ["Hello! Where shall we go?", "Hello there. Fine day for a walk.", "Hi! What can I show you?"]
affect = "smile"
gesture = "raise_brows"

[nodes.about_me]
script = "about_me.smil"
say = "I''m {guide}, your guide to the city."

[nodes.welcome_thanks]
say = ["My pleasure.", "Any time!", "You''re welcome. I like the walk."]
affect = "smile"
gesture = "nod"

[nodes.goodbye]
say = [
    "Goodbye! If you get lost, look for a guide in any square.",
    "Enjoy the city. There''s plenty of it.",
    "Bye for now. Mind the kerbs!",
]
affect = "smile"
gesture = "nod"
order = "leave"

# Help, in three pages, so that clicks alone reach everything

[nodes.help]
say = "I can find you a park, a square, a shop or the tallest building, and walk you there."
affect = "smile"
choices = [
    "Find a park", "Find a square", "Find a shop", "Find the tallest building", "Give me a tour",
    "What else can you do?",
]
edges.help = "help_names"

[nodes.help_names]
say = "I know the name of every street, district and building. Try me."
gesture = "raise_brows"
choices = [
    "Where am I?", "What street is this?", "What district is this?", "What is that building?",
    "Who are you?", "What else can you do?",
]
edges.help = "help_company"

[nodes.help_company]
say = "I can follow you, or stop, or say things twice. And I''m good company."
affect = "smile"
choices = ["Follow me", "Stop", "Say that again", "Hello", "Goodbye", "What else can you do?"]

[nodes.puzzled]
say = [
    "Sorry, I didn''t understand that. Try asking for a park, or say help.",
    "I didn''t understand, I''m afraid. Could you put it another way?",
    "I don''t understand that one. I''m better with streets. Say help for ideas.",
]
gesture = "tilt_left"
aside = true

[nodes.nothing_said]
say = "I haven''t said anything yet! Ask me where we are."
affect = "surprise"
aside = true

[nodes.yes_to_what]
say = ["That''s the spirit. Where to?", "Good! What would you like to see?"]
affect = "smile"

[nodes.never_mind]
say = ["All right. Anything else?", "As you like.", "Another time, then."]
gesture = "nod"

# What is here

[nodes.here]
say = [
    "You''re on {street}, in {district}.",
    "This is {street}, in {district}. Not lost at all.",
    "We''re in {district}, on {street}.",
]
affect = "smile"

[nodes.street]
say = ["This is {street}.", "We''re on {street}.", "{street}. I''d know it anywhere."]
gesture = "nod"

[nodes.district]
say = ["This is {district}. It''s {district_kind}.", "We''re in {district}: {district_kind}."]
affect = "smile"

[nodes.building]
enquiry = "building"
say = [
    "That''s {place}, on {place_street}. It stands {height} high.",
    "The one {direction} is {place}, on {place_street}, {height} high.",
]
edges.none_known = "no_building"

[nodes.no_building]
say = "I don''t see a building close by. Enjoy the elbow room!"
gesture = "shake"

# Finding the way

[nodes.found]
enquiry = "place"
say = [
    "You want {place}. It''s {direction}, about {distance} on foot. Shall I take you?",
    "That would be {place}, {direction}, about {distance} from here. Shall we go?",
]
gesture = "raise_brows"
choices = ["Yes, please", "No, thanks", "How far is it?", "Say that again", "What else can you do?"]
edges.yes = "set_off"

[nodes.distance]
enquiry = "place"
say = [
    "It''s about {distance} to {place}. Shall we walk?",
    "About {distance} on foot, to {place}. Shall I lead the way?",
]
choices = ["Take me there", "No, thanks", "Say that again", "What else can you do?"]
edges.yes = "set_off"

[nodes.set_off]
enquiry = "place"
order = "lead"
say = [
    "This way to {place}! It''s about {distance}.",
    "With pleasure. It''s about {distance} to {place}. Follow me!",
    "Off we go to {place}. About {distance}, so stay close.",
]
affect = "smile"
gesture = "nod"
choices = ["Stop", "How far is it?", "What street is this?", "Thank you", "What else can you do?"]

[nodes.where_to]
say = "Gladly, but where? A park, a square, a shop, or the tallest building?"
gesture = "tilt_right"
choices = [
    "Find a park", "Find a square", "Find a shop", "Find the tallest building",
    "What else can you do?",
]

[nodes.none_known]
say = [
    "I know of no {kind} within {radius} of here, I''m afraid.",
    "Sorry, I know of no {kind} within {radius}.",
]
affect = "sadness"
gesture = "shake"

[nodes.already_there]
say = ["Good news: we''re at {place} already!", "Look around! This is {place}."]
affect = "smile"
gesture = "raise_brows"

[nodes.no_route]
say = "I can''t find a way to {place} from here, I''m afraid."
affect = "sadness"

[nodes.follow]
say = ["Lead on, I''m right behind you.", "After you!", "You be the guide, then. I''ll follow."]
affect = "smile"
order = "follow"
choices = ["Stop", "Where am I?", "What is that building?", "Take me to a park", "What else can you do?"]

[nodes.stop]
say = ["All right, I''ll wait here.", "Stopping. Take your time."]
gesture = "nod"
order = "stop"
choices = ["Take me there", "Follow me", "Give me a tour", "Where am I?", "What else can you do?", "Goodbye"]

# Arriving

[nodes.at_park]
say = ["Here we are: {place}. Breathe in!", "This is {place}. My favourite sort of place."]
affect = "smile"

[nodes.at_square]
say = ["Here''s {place}. A good spot to watch the day go by.", "And this is {place}. Room to turn round at last!"]
affect = "smile"

[nodes.at_shop]
say = ["Here it is: {place}. Have a look in the window.", "This is {place}. Looking is free!"]
affect = "smile"

[nodes.at_tallest]
script = "tallest.smil"
say = "This is {place}, {height} high."

[nodes.at_building]
say = "Here we are, at the door of {place}."
affect = "smile"

# The tour

[nodes.tour]
enquiry = "tour"
order = "lead"
script = "tour.smil"
say = "A tour! First stop, {place}."
choices = ["Stop", "How far is it?", "What is that building?", "What district is this?", "What else can you do?"]
edges.none_known = "no_sights"

[nodes.next_sight]
enquiry = "next_sight"
order = "lead"
say = ["Next is {place}, about {distance} on. This way!", "Now for {place}, about {distance} from here."]
gesture = "raise_brows"
choices = ["Stop", "How far is it?", "What is that building?", "What district is this?", "What else can you do?"]

[nodes.tour_over]
say = ["And that''s the tour! Thank you for walking with me.", "That''s the end of the tour, though not of the city."]
affect = "smile"
gesture = "nod"
choices = ["Thank you", "Give me a tour", "Follow me", "What else can you do?", "Goodbye"]

[nodes.no_sights]
say = "I know of no sights near here, I''m afraid."
affect = "sadness"
' AS BLOB),2723536473);
INSERT INTO "pack_files" VALUES(0,'guide/intents.toml',CAST('# What players may say or type to the guide. docs/listening.md explains the templates:
# (one | of these), [optional], <part>, {slot}.

# These may stand anywhere, and mean nothing.
fillers = [
    "please", "um", "uh", "er", "oh", "ah", "well", "so", "just", "now", "then", "ok", "okay",
    "hey", "hi", "hello", "guide", "sorry", "excuse", "actually", "really", "exactly", "kindly",
    "maybe", "perhaps", "and", "but", "yes", "yeah", "thanks", "friend", "mate", "today", "quickly",
    "anyway", "currently", "alright", "very",
]
# It matters little whether these are there or not.
minor = [
    "a", "an", "the", "some", "any", "this", "that", "that''s", "these", "it", "it''s", "is", "are",
    "am", "be", "was", "do", "does", "did", "can", "could", "would", "will", "shall", "should",
    "may", "i", "i''m", "i''d", "i''ll", "me", "my", "we", "we''re", "us", "you", "to", "of", "for",
    "in", "on", "at", "from", "with", "about", "by", "here", "right", "over", "up", "out", "all",
    "if", "have", "like", "want", "know", "think", "tell",
]
# These are never passed over: "don''t take me there" is not "take me there".
negations = ["not", "don''t", "never", "no", "can''t", "won''t", "didn''t", "isn''t"]

# Short forms that people type.
[spellings]
u = "you"
r = "are"
ur = "your"
y = "yes"
n = "no"
k = "ok"
2 = "to"
pls = "please"
plz = "please"
thx = "thanks"
ty = "thanks"
wat = "what"
st = "street"
cya = "bye"

[parts]
will_you = "(can | could | would | will) you | <i_want> you to | would you mind"
i_want = "(i | we) (want | need | would like | would love) | i''d (like | love)"
lets = "let''s | let us | (can | could | shall) (we | i) | <i_want> to | i wanna"
tell_me = "[<will_you>] tell (me | us) | do you [happen to] know | <i_want> to know | i wonder | any idea"
what_is = "what is | what''s | which is"
where_is = "where is | where''s | where are"
a = "(a | an | the | some | any | that) [nearest | closest | next | nearby | local | nice | good] | nearest | closest"
nearby = "nearby | (near | close) [by | here | me | us | to here | to me] | around [here] | here | in (town | the area | the city | this area)"
lead = "take | bring | lead | walk | guide | escort | get | direct | navigate | taking"
go = "go | walk | head | get | going"
street = "street | road | avenue | lane | boulevard"
district = "district | neighbourhood | neighborhood | area | quarter | borough | zone | part of (town | the city | the town)"
building = "building | house | tower | structure"
we_are = "(am i | are we | i am | i''m | we are | we''re) [standing | walking]"
praise = "great | perfect | lovely | wonderful | cool"
moment = "[for] (a | one) (moment | minute | second | sec | bit | while)"

[slots.kind]
park = ["park | parks | garden | gardens", "green (space | spaces | area)", "greenery | trees | grass | somewhere green"]
square = ["[town | city | public | market | main] (square | squares)", "plaza | plazas | piazza"]
shop = ["shop | shops | store | stores | supermarket | mall | shopping", "[(somewhere | place) to] (shop | buy (things | something | food))"]
tallest = ["(tallest | highest | biggest | largest) [building | tower | skyscraper | one]", "skyscraper | skyscrapers | tall (building | buildings)"]

# Where two intents fit equally well, the earlier wins.
[intents]
greet = [
    "(hello | hi | hey | hiya | howdy | greetings) [there | again]",
    "[good] (morning | afternoon | evening) | good day",
    "[hello | hi] how are (you | things) [doing] | how do you do | (how''s | how is) it going | what''s up",
    "(nice | pleased | good | glad) to (meet | see) you",
]
help = [
    "[<will_you>] (help | assist) [me]",
    "<i_want> [some | your] (help | assistance)",
    "what [else | things | questions] (can | do | should) (you do | i do | i say | i ask [you])",
    "what (can | do) you (help [me] with | know | understand)",
    "how does this work | how (can | do) you help [me] | i don''t know what to (do | say | ask)",
    "[what are | show me | list] [the | my | your] (options | commands | choices | instructions)",
]
repeat = [
    "[<will_you>] repeat [that | it | yourself | the last (part | bit)] [again]",
    "[<will_you>] (say [that | it] | tell me | come) (again | once more | one more time)",
    "again | once (more | again) | one more time | [i beg your] pardon [me] | what | huh",
    "what (did you [just] say | was that) [again]",
    "i (didn''t | did not | couldn''t | can''t) [quite] (hear | catch | get | understand) [that | you] | i missed that",
]
stop = [
    "[<will_you> | let''s] (stop | halt | cancel | pause | quit) [it | that | here | there | walking | talking | speaking | moving | following me | the (tour | route | walk)]",
    "(wait | hold on | hang on) [here | there] [<moment>]",
    "stay (here | there | put | where you are) | stand still | don''t (move | follow me)",
    "[be] quiet | silence | shut up | [that''s | that is] enough | never mind | forget it | end the tour",
]
follow_me = [
    "[<will_you>] follow [me | my lead] [around | this way]",
    "[<will_you>] (come | walk | stay | stick | tag) ([along] with me | along | close [to me] | this way)",
    "come (here | on | after me) | join me | accompany me | keep up | i''ll lead [the way]",
]
goodbye = [
    "goodbye | [good] bye | farewell | good night | so long | take care | cheerio",
    "[bye | goodbye] (see | catch | talk to) you [later | soon | around | tomorrow | next time]",
    "(i must | i (have | need) to | i''ve got to | gotta | time to) (go | leave) | i''m (leaving | off | done)",
    "have a (nice | good | great) (day | evening | one) | that''s all | that (is | will be) all",
]
thanks = [
    "[<praise> | many] (thanks | thank you | cheers) [a lot | so much | very much | a million | again]",
    "[<praise>] (thanks | thank you) [so much] for (that | everything | helping [me] | showing me [around] | (the | your) (help | tour | time | directions))",
    "much (appreciated | obliged) | i appreciate (it | that | your help)",
    "(that''s | that is | you are | you''re | you''ve been) (kind | helpful | a great help)",
]
yes = [
    "(yes | yeah | yep | yup | sure | ok | okay | alright | all right) [please | thanks | thank you | i do | sure | of course]",
    "of course | certainly | absolutely | definitely | why not | go (ahead | on) | please do | do it | sure thing",
    "[that] sounds (good | great | fine | nice) | good idea | [that''s] (fine | correct) | that''s right",
    "i''d (like | love) (that | to) | that would be (great | nice | good | lovely)",
]
no = [
    "(no | nope | nah) [no] [thanks | thank you | way | need | i don''t | i''m (fine | good)]",
    "[no] not (now | really | yet | today | at all | at the moment | interested | this time)",
    "[no] (i''d rather not | i don''t (want to | think so)) | [maybe] (another time | later) | (of course | certainly) not",
]
who_are_you = [
    "[<tell_me>] (who | what) (are you | you are | might you be) [called]",
    "[<tell_me> | <what_is> | (may | can) i (ask | have)] your name [is] | do you have a name",
    "[<will_you>] (introduce | tell me about) yourself",
    "who am i (talking | speaking) (to | with) | what do (i | they | people) call you | are you (a | the | my) guide",
]
where_am_i = [
    "[<tell_me>] where [on earth] <we_are> [at the moment]",
    "[<tell_me> | <what_is>] (my | our) [current] (location | position)",
    "(i am | i''m | we are | we''re | i got) [a bit | completely | totally] lost | i (don''t know | have no idea) where <we_are>",
    "(<what_is> | <where_is>) this place [called] | what place is this | where is (this | here) | where have we ended up",
]
what_street = [
    "[<tell_me>] (what | which) <street> [is this | this is | is it | <we_are> on] [called]",
    "[<tell_me> | <what_is>] [the] (name of (this | the) <street> [<we_are> on] | [this] <street> name)",
    "[<tell_me>] (<what_is> | what | tell me about | name) (this | the) <street> [[is] (called | named)]",
    "what do (you | they) call this <street> | does this <street> have a name",
]
what_district = [
    "[<tell_me>] (what | which) [kind of] <district> [is this | this is | is it | <we_are> in] [called]",
    "[<tell_me> | <what_is>] [the] (name of (this | the) <district> [<we_are> in] | [this] <district> name)",
    "[<tell_me>] (<what_is> | what | tell me about | name | describe) (this | the) <district> [[is] (called | named)]",
    "what do (you | they) call this <district> | does this <district> have a name",
]
what_building = [
    "[<tell_me>] (what | which) [kind of | sort of] <building> [is (this | that) | (this | that) is] [over there]",
    "[<tell_me>] (<what_is> | what | tell me about | describe) [the name of | in] (this | that | the) [big | tall] <building> [is] [called | [over] there | ahead | (in front of | next to) (me | us)]",
    "what <we_are> looking at | <what_is> (that [over there] | in front of (me | us)) | how (tall | high) is (this | that) <building>",
]
find = [
    "[<tell_me> | show me] (<where_is> | where) [<a>] {kind} [is] [<nearby>]",
    "[<tell_me>] (is there | are there | if there is | do you know [of] | have you got) [<a>] {kind} [anywhere | somewhere] [<nearby>]",
    "[<will_you> | <lets> | help me] (find [me | us] | locate | look for | search for | recommend) [<a>] {kind} [<nearby>]",
    "(where (can | could | do | would) (i | we) (find | see | go [to | for]) | [i am | i''m | we''re] (looking | searching) for | <i_want>) [<a>] {kind} [<nearby>]",
    "[<tell_me>] [<what_is>] [<a>] {kind} [<nearby>]",
    "(which | what) ({kind} is (nearest | closest | <nearby>) | <building> is [the] {kind} [<nearby>])",
    "[<tell_me>] (where is it | where''s that | where is that | where it is | which way [is it])",
]
how_far = [
    "[<tell_me>] how (far [away | off] | close | near | many (metres | meters | minutes | miles)) [is it | is that | it is | is | are | <we_are>] [[to | from] [<a>] {kind}] [is] [away] [from here]",
    "[<tell_me> | <what_is>] [the] distance [to [<a>] {kind}]",
    "how long ((does | will | would) it take [me | us] | is the walk | is it | until we) [[to] <go>] [there | to [<a>] {kind}]",
    "is (it | that | [<a>] {kind}) (far [away | off] | close [by] | a long (way | walk)) [to [<a>] {kind}] [from here]",
    "how much (further | farther | longer) [is it] [to [<a>] {kind}] | are we (nearly | almost) there [yet] | are we there yet",
]
take_me = [
    "[<will_you>] <lead> (me | us) [over | back] (to | towards) [see] [<a>] {kind} [<nearby>]",
    "[<will_you>] <lead> (me | us) (there | to it | to that place) | (take | lead | guide) me | lead on | after you",
    "[<lets>] (<go> [for a walk] [over] (to | towards | in) | go [and see] | visit | see | check out) [<a>] {kind} [<nearby>]",
    "[<lets>] <go> there | let''s go | i''ll follow you",
    "[<will_you>] (show [me | us] | lead) the way [there | to [<a>] {kind}] | [<will_you>] show (me | us) [to] [<a>] {kind}",
    "([<tell_me> | show me] how ((do | can) (i | we) | to) (get | go) | [give me | <i_want>] directions | which way | navigate | <what_is> the [best | quickest] (way | route)) (there | (to | is) [<a>] {kind})",
]
tour = [
    "[[<will_you>] (give (me | us) | take (me | us) on | start | begin) | <i_want> | <lets> (have | take | do | get | go on) | how about] [a | the] [guided | city | quick | little | walking] tour [(of | around) (town | the (city | town | area))]",
    "[<will_you>] (show | take | walk | guide) (me | us) (around | round) [town | the (city | town | area)]",
    "[[<will_you>] show (me | us) | [<lets>] see] (the | some) (sights | city | town | highlights | landmarks | something interesting)",
    "[<lets>] ([go | do some | take me] sightseeing | explore [the (city | town | area)] | look around) | <what_is> (there to see | worth seeing) [<nearby>]",
]
' AS BLOB),2290915854);
INSERT INTO "pack_files" VALUES(0,'guide/tallest.smil',CAST('<par>
  <speech id="look">Look up! <mark id="name"/>This is {place}, <mark id="height"/>all {height} of it.</speech>
  <speech-animation affect="surprise" intensity="0.7" content-id="look" content-end="height"/>
  <action channel="head" action-type="pointing" content-id="look" content-end="height">
    <parameter>0</parameter>
    <parameter>2</parameter>
    <parameter>3</parameter>
  </action>
  <speech-animation affect="smile" content-id="look" content-begin="height"/>
</par>
' AS BLOB),120000049);
INSERT INTO "pack_files" VALUES(0,'guide/tour.smil',CAST('<par>
  <speech id="tour" affect="smile">
    A tour! I was hoping you''d ask. <mark id="first"/>First stop, {place}, about {distance} from here.
  </speech>
  <action channel="face" action-type="raise_brows" content-id="tour" dur="0.8s"/>
  <action channel="head" action-type="nod" content-id="tour" content-begin="first" dur="0.8s"/>
</par>
' AS BLOB),500779554);
INSERT INTO "pack_files" VALUES(0,'guide/welcome.smil',CAST('<par>
  <seq>
    <speech id="hello" affect="smile">Hello! I''m {guide}. <mark id="welcome"/>Welcome to {district}.</speech>
    <speech id="offer">The streets here never end, but I know them all. <mark id="ask"/>Where shall we go?</speech>
  </seq>
  <action channel="face" action-type="raise_brows" content-id="hello" dur="0.7s"/>
  <action channel="head" action-type="nod" content-id="hello" content-begin="welcome" dur="0.8s"/>
  <action channel="eyes" action-type="turning" intensity="0.6" content-id="offer" dur="1.2s">
    <parameter>LookLeft</parameter>
  </action>
  <speech-animation affect="smile" content-id="offer" content-begin="ask"/>
  <action channel="head" action-type="tilt_right" intensity="0.6" content-id="offer" content-begin="ask"/>
</par>
' AS BLOB),816305708);
INSERT INTO "pack_files" VALUES(1,'changes.toml',CAST('[main_streets]
width_m = 20
' AS BLOB),3795536022);
INSERT INTO "pack_files" VALUES(1,'pack.toml',CAST('format = 1
name = "wide"
version = "1"
' AS BLOB),393044290);
CREATE TABLE packs (
    layer INTEGER PRIMARY KEY, name TEXT NOT NULL, digest BLOB NOT NULL, checksum INTEGER NOT NULL);
INSERT INTO "packs" VALUES(0,'metropolis',X'92897137772850B413A241DF094C92AB0258A196B53C0B6956635976C6BAE5FB',1356852568);
INSERT INTO "packs" VALUES(1,'wide',X'A75972DFA2533A8CA77F00A31088A44FCD0B8C687E66C9CBDAEA26D4D54BD29C',1073502470);
CREATE TABLE residents (
    key BLOB NOT NULL PRIMARY KEY, name TEXT NOT NULL, folded_name TEXT NOT NULL,
    x_cm INTEGER NOT NULL, y_cm INTEGER NOT NULL, z_cm INTEGER NOT NULL, heading INTEGER NOT NULL,
    pitch_deg INTEGER NOT NULL, is_flying INTEGER NOT NULL, checksum INTEGER NOT NULL);
INSERT INTO "residents" VALUES(X'6161616161616161616161616161616161616161616161616161616161616161','Ann','ann',120,-340,15,200,-12,1,2832540264);
INSERT INTO "residents" VALUES(X'6262626262626262626262626262626262626262626262626262626262626262','Björn','björn',-1000000000000000,1000000000000000,0,0,0,0,2210330067);
CREATE TABLE runs (
    key BLOB NOT NULL, run INTEGER NOT NULL, answered INTEGER NOT NULL, turn INTEGER NOT NULL,
    checksum INTEGER NOT NULL, PRIMARY KEY (key, run));
INSERT INTO "runs" VALUES(X'6161616161616161616161616161616161616161616161616161616161616161',77,7,0,1912236865);
CREATE TABLE things (
    number INTEGER NOT NULL, author BLOB NOT NULL, name TEXT NOT NULL, deed TEXT NOT NULL,
    fields TEXT NOT NULL, kind TEXT NOT NULL, x_cm INTEGER NOT NULL, y_cm INTEGER NOT NULL,
    cell_i INTEGER NOT NULL, cell_j INTEGER NOT NULL, checksum INTEGER NOT NULL,
    PRIMARY KEY (kind, x_cm, y_cm));
INSERT INTO "things" VALUES(3,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','mark','{"note":"meet here","x_cm":100,"y_cm":200,"z_cm":30}','marker',100,200,0,0,4020181838);
INSERT INTO "things" VALUES(6,X'6161616161616161616161616161616161616161616161616161616161616161','Ann','paint','{"colour":12615776,"x_cm":-100,"y_cm":200}','paint',-100,200,-1,0,730729675);
CREATE TABLE time (
    one INTEGER PRIMARY KEY, clock_ms INTEGER NOT NULL, minute INTEGER NOT NULL,
    checksum INTEGER NOT NULL);
INSERT INTO "time" VALUES(1,123456,1260,3887754169);
CREATE TABLE world (
    one INTEGER PRIMARY KEY, id BLOB NOT NULL, name TEXT NOT NULL, seed TEXT NOT NULL,
    generator INTEGER NOT NULL, probe BLOB NOT NULL,
    start_x_cm INTEGER NOT NULL, start_y_cm INTEGER NOT NULL, checksum INTEGER NOT NULL);
INSERT INTO "world" VALUES(1,X'0FCDD138A385EA2E5789BB8559FFBBB8','Format One','lisbon',1,X'0A32CCE74739C27540CB556214B4EDC46B9AEA134CC6B2F7BBDDDDF7BCB9C16C',2500,-4000,2050007694);
CREATE INDEX residents_by_name ON residents (folded_name);
CREATE INDEX things_by_cell ON things (cell_i, cell_j, number);
CREATE INDEX things_by_author ON things (author, kind);
COMMIT;
