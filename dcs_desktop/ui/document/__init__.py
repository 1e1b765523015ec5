"""The open project with its history, and the commands that edit it."""
