"""A chunk of piers, and what its steps read and hand on."""
