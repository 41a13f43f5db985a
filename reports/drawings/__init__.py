"""Each bridge's long section: described once, and drawn for CAD and in the report."""
