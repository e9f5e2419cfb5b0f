"""What a catalogue keeps from one load to the next, and what an update asks of it."""
