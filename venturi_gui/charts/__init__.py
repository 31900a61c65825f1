"""Charts as plain data, drawn on screen by `ui` and on paper by `paper`. No Qt."""
