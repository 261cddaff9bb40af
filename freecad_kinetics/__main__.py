"""`python -m freecad_kinetics` is the same as `freecad-kinetics`."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
