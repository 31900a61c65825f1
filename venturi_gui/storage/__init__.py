"""JSON documents on disk: sessions, the library and settings."""
