"""Stage: gather the chunks, seal the run and publish it."""
