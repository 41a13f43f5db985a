"""Mechanics: arrays in, arrays out. Units are kN, m, kPa and radians."""
