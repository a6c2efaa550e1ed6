"""What every layer of the game needs: errors, logs, output files, fonts and qualities."""
