"""The one set of rules. An item's file has its `ITEM` and its `NUMBERS`; a shared rule's file has only the latter."""

from importlib import import_module

from pileline.rules.item import Item
from pileline.rules.numbers import Number

# In the order in which books, tables and the manual give them.
ITEM_FILES = """
    axial tip_layer uplift side_pressure block weak_layer settlement settlement_difference
    top_movement top_movement_trans line_stiffness stability equilibrium
    concrete steel strength centric shear crack steel_ratio spacing socket roof embedment
    cap_size cap_angle cap_tie cap_strut cap_bending cap_shear cap_steel cap_punching cap_corner cap_edge
"""
SHARED_FILES = """
    factors weights friction bored_pile driven_pile pile_on_rock blocks spans pier_top sway
    round_section railway_stresses bar_lengths bents caps loaded_caps punching
"""
FILES = [
    import_module(f"pileline.rules.{folder}.{name}")
    for folder, names in (("items", ITEM_FILES), ("shared", SHARED_FILES))
    for name in names.split()
]
ITEMS: dict[str, Item] = {file.ITEM.name: file.ITEM for file in FILES if hasattr(file, "ITEM")}
NUMBERS: dict[str, Number] = {number.name: number for file in FILES for number in getattr(file, "NUMBERS", ())}
