"""Stage: whether the forces close, and where the two methods differ."""
