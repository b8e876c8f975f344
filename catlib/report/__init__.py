"""What a notebook calls to show and record a result."""
