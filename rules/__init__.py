"""The design codes. `items/` holds one file for each check, and `shared/` the rules that several of them use.

A file's docstring is its page of the manual. `site/` is what the rules are given: a chunk of piers, as arrays.
"""
