"""Stage: the soil's moduli, and each single pile."""
