"""What a change to one pier would give, without a run."""
