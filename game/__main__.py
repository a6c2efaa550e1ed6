"""`python -m game` is the same as `everstreet`."""

import sys

from game.cli import main

sys.exit(main())
