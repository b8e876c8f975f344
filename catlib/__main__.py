"""`python -m catlib`."""

from catlib.cli import main

main()
