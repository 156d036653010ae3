"""Keeping a folder of files up to date: the plan, the manifest and the workers."""
