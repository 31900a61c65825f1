"""Venturi, a desktop flow calculator.

The public API is `venturi_gui.api`, the commands and the file formats. All other modules are internal.
"""

from venturi_gui.version import __version__

__all__ = ["__version__"]
