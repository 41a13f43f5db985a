"""Prefect: the flow and its tasks, the local server, and schedules. No other folder imports it."""

import os

# Prefect reads these when it is imported, and would otherwise report to its makers. Python runs this file before
# any module of this folder, and the processes that they start inherit the variables.
QUIET_DEFAULTS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    # Logs still go to the server; the terminal gets Pileline's own messages.
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
}
for _name, _value in QUIET_DEFAULTS.items():
    os.environ.setdefault(_name, _value)
