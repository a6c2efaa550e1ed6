"""A network's figures, for people to read."""

from game.workshop.survey.statistics import Statistics

_FORM = """\
area            {hull_km2:,.3f} km2, with {street_km:,.1f} km of street
junctions       {junctions:,}, or {junctions_km2:,.1f} in a km2
segments        {segments:,}, or {segments_km2:,.1f} in a km2
their length    {straight_mean_m:.1f} m, deviation {straight_sd_m:.1f} m
circuity        {circuity:.3f} in all, {circuity_per_segment:.3f} for the mean segment
dead ends       {dead_end:.1%}
two-way         {two_way:.1%}
three-way       {three_way:.1%}
four-way        {four_way:.1%}
five or more    {five_plus:.1%}
angle between   {angle_mean_deg:.1f} degrees, deviation {angle_sd_deg:.1f}
turn going on   {turn_mean_deg:.1f} degrees, deviation {turn_sd_deg:.1f}
square corners  {square_corners:.1%}
grid bearing    {bearing_deg:.1f} degrees
entropy         {entropy:.3f}, from 1.386 for one grid to 3.584 for no order"""


def summary(figures: Statistics) -> str:
    return _FORM.format_map(figures._asdict())
