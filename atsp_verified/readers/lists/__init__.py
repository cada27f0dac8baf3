"""Lists about the vertices of an instance: stops, penalties, demands, tours and routes."""
