"""The notice that the ODbL asks to travel with a database made from OpenStreetMap."""

LICENCE_FILE = "LICENSE.txt"
LICENCE = """\
The town in this pack is made from OpenStreetMap.

© OpenStreetMap contributors: https://www.openstreetmap.org/copyright

This pack's town is a derivative database, and is made available under the Open Database
License 1.0: https://opendatacommons.org/licenses/odbl/1-0/

You may copy, share and change it, if you credit OpenStreetMap and its contributors, keep this
notice, and offer what you share under the same licence. Pictures and models of the town need the
credit too.
""".encode()
# Saved worlds and guests get only the files that the game reads, so one of those has it too.
LICENCE_COMMENT = b"".join(b"# %b\n" % line for line in LICENCE.splitlines() if line) + b"\n"
