"""Schedules that are registered on a server find the flow under this name."""

from pileline.flows.orchestration.flow import line_flow

__all__ = ["line_flow"]
