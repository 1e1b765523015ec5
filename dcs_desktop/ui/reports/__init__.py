"""Views that are only read, and the pictures that are exported."""
