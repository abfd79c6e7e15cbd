"""Tables, pictures and progress bars, from plain text and numbers."""
