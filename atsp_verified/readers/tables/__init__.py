"""Tables have no specification. Layouts propose readings of their cells, and an arbiter chooses."""
