"""From MSPDI to a project."""
