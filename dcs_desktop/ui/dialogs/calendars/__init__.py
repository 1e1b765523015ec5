"""The calendar editor. Its parts change a `Draft`, which OK makes one edit of the project."""
