"""Where the frozen app starts. The name it was run by says which of its two programs is wanted."""

import sys
from pathlib import Path

if __name__ == "__main__":
    if Path(sys.argv[0]).stem.lower() == "venturi":
        from venturi_gui.cli.main import main
    else:
        from venturi_gui.ui.app import main
    sys.exit(main())
