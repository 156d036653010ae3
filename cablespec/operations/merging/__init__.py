"""Laying incoming records over a catalogue, with what others changed meanwhile kept."""
