"""What a caller chooses between. Light to import: the command line needs it for its help."""

from enum import StrEnum

from cablespec.support.messages import Message, msg


class Model(StrEnum):
    BROADBAND = "broadband"
    HANDBOOK = "handbook"


class Unknown(StrEnum):
    """What `design` solves for."""

    CONDUCTOR = "conductor"
    INSULATION = "insulation"
    FOAMING = "foaming"


def model_name(model: str) -> Message:
    return msg("handbook") if model == Model.HANDBOOK else msg("broadband")
