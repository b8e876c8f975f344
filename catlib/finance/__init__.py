"""Parametric covers, treaties, premiums, cat bonds and solvency."""
