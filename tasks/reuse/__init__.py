"""Takes the results of unchanged piers from an earlier run."""
