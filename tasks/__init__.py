"""The steps of a run as plain functions. `prefect_tasks` wraps them for Prefect."""
