"""The steps of a run as plain functions. `steps.py` lists them, and each folder is a stage."""
