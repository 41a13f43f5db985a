"""The published p-y curves and multipliers."""
