select severity, bridge, pier_id, file, row, field, message, message_zh from problems
