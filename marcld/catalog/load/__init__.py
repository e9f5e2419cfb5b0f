"""Creates and updates a catalogue."""
