"""Frozen, validated descriptions of cables, materials, limits and the company."""
