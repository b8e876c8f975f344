"""The parts of `catlib.io.table`: bytes to text, text to cells, cells to values."""
