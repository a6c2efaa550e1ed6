from engine.dialogue.gazetteer import Gazetteer
from tests.engine.dialogue.ground import HERE


def acts_of(reply, name):
    return [(line, act) for line in reply.lines for act in line.acts if act.name == name]


def test_she_waves_as_she_greets(talk):
    assert len(acts_of(talk().greet(HERE), "wave")) == 1


def test_she_points_at_the_place_in_the_line_that_names_it(talk, city, dialogue):
    park = Gazetteer(city, dialogue).find("park", HERE)
    [(line, act)] = acts_of(talk().hear("where is the nearest park", HERE), "point")
    assert (park.name in line.text, act.target[0]) == (True, park.point)


def test_she_does_not_point_at_a_place_of_which_she_has_stopped_speaking(talk):
    conversation = talk()
    conversation.hear("where is the nearest park", HERE)
    assert not acts_of(conversation.hear("who are you", HERE), "point")
