"""What the rules are given: piers, piles, ground and forces, as arrays."""
