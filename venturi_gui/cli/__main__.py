import sys

from venturi_gui.cli.main import main

sys.exit(main())
