"""Edits of a project, its fields, and the notation in which planners type them."""
