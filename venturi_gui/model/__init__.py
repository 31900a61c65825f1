"""Physics, units, devices and sessions as plain data. NumPy and SI; no Qt and no files."""
