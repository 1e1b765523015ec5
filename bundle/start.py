"""The standalone program. One copy of the Python modules serves the window and the command."""

import os
import sys
from pathlib import Path

role = os.environ.get("DCS_ROLE") or Path(sys.executable).stem

if role == "draw":
    from dcs_desktop.ui.reports import pictures

    pictures.main()
elif role == "dcs":
    from dcs_desktop import cli

    sys.exit(cli.main())
else:
    from dcs_desktop.ui import app

    sys.exit(app.main())
