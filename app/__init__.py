"""The workbench: local pages over the commands, the flows and the reports. It holds no rule."""
