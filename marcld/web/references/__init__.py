"""Records and lists as references: by ДСТУ 8302:2015, and in RIS."""
