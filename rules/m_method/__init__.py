"""The codes' rules for the model that is solved: widths, the equivalent m, and the tip."""
