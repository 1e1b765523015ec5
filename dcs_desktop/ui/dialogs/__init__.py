"""Dialogs, messages and questions."""
