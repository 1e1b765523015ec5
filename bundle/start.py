"""The standalone program's entry point: starts the window, `dcs`, or one of their helpers.

DCS_ROLE, or else the executable's name, chooses which, so that one copy of the Python modules
serves them all.
"""

import os
import sys
from pathlib import Path

role = os.environ.get("DCS_ROLE") or Path(sys.executable).stem

if role == "pictures":
    from dcs_desktop.ui.reports import pictures

    pictures.main()
elif role == "converter":
    from dcs_desktop.formats.mpxj import converter

    converter.main()
elif role == "examiner":
    from solver.proofs import examiner

    examiner.main()
elif role == "dcs":
    from dcs_desktop import cli

    sys.exit(cli.main())
else:
    from dcs_desktop.ui import app

    sys.exit(app.main())
