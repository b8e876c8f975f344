"""Speed and memory goals, each a ratio or a peak measured in one run."""
