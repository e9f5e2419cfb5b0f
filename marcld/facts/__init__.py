"""One record's evidence for the steps that work across records. Pure: no input or output."""
