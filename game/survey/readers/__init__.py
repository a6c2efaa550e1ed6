"""One reader for each format of map. `game.survey.reading` picks among them."""
