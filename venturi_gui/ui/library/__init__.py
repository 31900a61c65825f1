"""The device library's dialogs."""
