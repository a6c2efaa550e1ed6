"""The Games panel: choosing a game, its lobby, the match and the podium."""
