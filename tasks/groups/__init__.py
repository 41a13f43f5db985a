"""Stage: each pier's piles under their cap, by both methods."""
