"""The planner's project as immutable values: activities, links, resources and calendars."""
