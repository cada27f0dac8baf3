"""What is done to an instance once it is read: mirroring, cutting it down, and noting doubts."""
