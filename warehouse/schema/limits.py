"""Sizes well above real use, beyond which input is refused before memory is spent on it."""

PILES_PER_PIER = 1_000
PILE_CASES_PER_PIER = 1_000_000
LAYERS_PER_BOREHOLE = 500
SLICES_PER_SLOPE = 500
SECTIONS_PER_TYPE = 100
ROWS = 5_000_000
# Of what a short form stands for: each pier's factors, each pier's piles, each pile's changes of section.
EXPANDED_ROWS = 3_000_000
# Of parts that act either way or one at a time: the cases of one combination, and the terms of all on the line.
CASES_PER_COMBINATION = 1_024
NESTED_CASES = 4  # a case within a case within …
BUILT_TERMS = 10_000_000
COLUMNS = 500
CELLS = 60_000_000
FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_000_000_000
