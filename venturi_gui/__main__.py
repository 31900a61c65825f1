import sys

from venturi_gui.ui.app import main

sys.exit(main())
