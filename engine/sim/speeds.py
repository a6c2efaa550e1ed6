"""How fast players go. Apart from `movement`, so that a server can check them without Numba."""

WALK_M_S = 3.2
RUN_M_S = 8.0
FLY_M_S = 30.0
FAST_FLY_M_S = 150.0
