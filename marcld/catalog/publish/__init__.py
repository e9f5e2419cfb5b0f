"""Takes a catalogue's graph to a file or to a SPARQL store."""
