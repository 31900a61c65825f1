"""Charts, tables and reports painted on a page."""
