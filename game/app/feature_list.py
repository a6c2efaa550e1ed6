"""The features of the game. The loop calls them in this order; each may use those above it."""

from collections.abc import Callable

from game.features.album.collecting import Collecting
from game.features.album.feature import Album
from game.features.ambience import CitySound
from game.features.asking_the_way.feature import AskingTheWay
from game.features.base import Context, Feature
from game.features.camera import Camera
from game.features.card_pictures.card_map import CardMap
from game.features.card_pictures.feature import CardPictures
from game.features.card_pictures.showing import ShowingPictures
from game.features.chat.feature import Chat
from game.features.connection import Connection
from game.features.credit import Credit
from game.features.daytime import Daytime
from game.features.driving.feature import Driving
from game.features.driving.guide_aboard import GuideAboard
from game.features.driving.instruments import Instruments
from game.features.emotes.feature import Emotes
from game.features.errands.costumes import Costumes
from game.features.errands.feature import Errands
from game.features.errands.first_errand import first_errand
from game.features.flying import Flying
from game.features.games.announcements import Announcements
from game.features.games.cards import GameCards
from game.features.games.crosshair import Crosshair
from game.features.games.entities import GameEntities
from game.features.games.goals import Goals
from game.features.games.on_map import GamesOnMaps
from game.features.games.rules import GameRules
from game.features.games.scoreboard import Scoreboard
from game.features.games.standings import Standings
from game.features.guide.assistance import GuideAssistance
from game.features.guide.downloads import SpeechDownloads
from game.features.guide.feature import Guides
from game.features.guide.script_lines import ScriptLines
from game.features.hud.frame_graph import FrameGraph
from game.features.hud.help import Help
from game.features.hud.readout import Readout
from game.features.indoors.feature import Indoors
from game.features.indoors.hint import DoorHint
from game.features.indoors.lifts import Lifts
from game.features.indoors.way_out import WayOut
from game.features.inspect.feature import Inspecting
from game.features.journal.feature import Journal
from game.features.keepers.feature import Keepers
from game.features.map.feature import Maps
from game.features.markers.feature import Marking
from game.features.misfits import report_misfits
from game.features.multiplayer.feature import Players
from game.features.multiplayer.teleport import Teleporting
from game.features.own_face import own_face
from game.features.paint.feature import Painting
from game.features.party.far_friends import FarFriends
from game.features.party.feature import GamesMenu
from game.features.party.open_to_lan import offer_to_host
from game.features.pause import Pause
from game.features.photo.feature import PhotoMode
from game.features.places.feature import Places
from game.features.reloading.feature import follow_host_edits, follow_own_edits
from game.features.resolution import Resolution
from game.features.screenshots import Screenshots
from game.features.shared_guides.feature import SharedGuides
from game.features.state_log import StateLog
from game.features.tutorial import Tutorial
from game.features.waypoint.feature import Waypoints

# A feature's class, or a function that makes the feature if this game needs it.
FeatureMaker = Callable[[Context], Feature | None]

FEATURES: list[FeatureMaker] = [
    Pause,
    Indoors,
    Readout,
    Help,
    FrameGraph,
    Resolution,
    Flying,
    Lifts,
    WayOut,
    DoorHint,
    Screenshots,
    Credit,
    Daytime,
    CitySound,
    Guides,
    Tutorial,
    Players,
    Driving,
    Camera,
    PhotoMode,
    own_face,
    Instruments,
    Chat,
    SharedGuides,
    GuideAssistance,
    ScriptLines,
    AskingTheWay,
    Keepers,
    Connection,
    Emotes,
    Teleporting,
    Marking,
    Painting,
    Inspecting,
    Places,
    Waypoints,
    GuideAboard,
    Maps,
    GameRules,
    Standings,
    GameEntities,
    GamesOnMaps,
    Crosshair,
    GameCards,
    Scoreboard,
    Goals,
    Announcements,
    Album,
    Collecting,
    GamesMenu,
    Errands,
    Costumes,
    first_errand,
    offer_to_host,
    FarFriends,
    CardPictures,
    ShowingPictures,
    CardMap,
    Journal,
    report_misfits,
    follow_own_edits,
    follow_host_edits,
    SpeechDownloads,
    StateLog,
]
