"""The states and outcomes that JSON gives as codes, as a table shows them."""

from cablespec.support.messages import Message, msg

_WORDS = {
    "added": msg("added"),
    "changed": msg("changed"),
    "unchanged": msg("unchanged"),
    "removed": msg("removed"),
    "built": msg("built"),
    "failed": msg("failed"),
    "pass": msg("pass"),
    "miss": msg("MISS"),
    "nominal": msg("nominal"),
    "unchecked": msg("unchecked"),
    "active": msg("active"),
    "draft": msg("draft"),
    "discontinued": msg("discontinued"),
    "fonts": msg("fonts"),
    "pango": msg("pango"),
    "plutoprint": msg("plutoprint"),
    "database": msg("database"),
    "touchstone": msg("touchstone"),
    "sync": msg("sync"),
}


def words_for(code: str) -> Message:
    return _WORDS[code]
