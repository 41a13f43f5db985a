"""The commands: arguments in, a call to the rooms, and text out."""
