"""The `venturi` command."""
