"""What a caller chooses between. Light to import: the command line needs it for its help."""

from enum import StrEnum


class Model(StrEnum):
    BROADBAND = "broadband"
    HANDBOOK = "handbook"


class Unknown(StrEnum):
    """What `design` solves for."""

    CONDUCTOR = "conductor"
    INSULATION = "insulation"
    FOAMING = "foaming"
