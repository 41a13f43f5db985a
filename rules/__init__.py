"""The design codes' rules and numbers. The mechanics in `solvers/` know none of them."""
