"""What the readers of planning tools' files share."""
