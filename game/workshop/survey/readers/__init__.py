"""One reader for each format of map. `game.workshop.survey.reading` picks among them."""
