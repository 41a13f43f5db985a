"""Stage: read and check the input, and divide the piers into chunks."""
