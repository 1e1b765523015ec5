"""The main window and what belongs to it: menus, files, recovery and help."""
