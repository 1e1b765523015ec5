"""Runs the `dcs` command as `python -m dcs_desktop.cli`."""

import sys

from dcs_desktop.cli import main

sys.exit(main())
