"""What a tree file may ask for. The manual lists these figures."""

MAX_FILE_BYTES = 4 * 1024 * 1024
MAX_TOTAL_BYTES = 8 * 1024 * 1024
MAX_INCLUDE_DEPTH = 16
MAX_FILES = 256
# A tick takes up to three Python frames a level, so this fits the default recursion limit.
MAX_DEPTH = 256
MAX_ELEMENTS = 50_000
MAX_ATTRIBUTES = 256
MAX_NODES = 20_000
MAX_KEY_USES = 200_000
MAX_SCRIPT_LENGTH = 4096
MAX_SCRIPT_DEPTH = 48
MAX_TEXT_LENGTH = 65_536
MAX_RETICKS = 100
MAX_FAULTS = 200
