"""The rules that several items use, or that are too long to stand in their item's file."""
