"""Projects that Pileline writes itself. Their data is generated."""
