"""What one request may ask of the server."""

from configurator.reading.text import SPEC_LIMIT

SECONDS = 8.0  # of searching, unless the server is started with another limit
BODY_BYTES = SPEC_LIMIT
TOP = 20
NOTICES = 200
# The search holds Python's lock for most of its time, so more at once would only run down each other's clocks.
AT_ONCE = 2
