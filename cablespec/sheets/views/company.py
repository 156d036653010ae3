"""The company as templates see it, its logo ready to embed."""

import base64
import io
from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import tostring

from defusedxml.ElementTree import fromstring
from PIL import Image, ImageOps

from cablespec.model.company import Logo
from cablespec.sheets.style import FONT_FAMILY
from cablespec.sheets.views.wording import Wording, Words

# Sharp at the size printed, and small enough to keep a sheet under 150 kB.
_LOGO_PIXELS = (720, 240)
_LOGO_BYTES = 30_000
# Luminance above which the accent is too pale for text on white.
_PALEST_TEXT = 0.4


@dataclass(frozen=True)
class CompanyView:
    name: Words | None
    address: Words | None
    contact: str | None
    logo: str | None
    logo_text: str
    notice: Words
    accent: str
    accent_text: str


def company_view(wording: Wording, *, issued: bool = False) -> CompanyView:
    """An issued document is a promise, so it does not say that it may change without notice."""
    company = wording.style.company
    usual_notice = Words("") if issued else wording.label("sheet.notice")
    logo, logo_text = _embedded(company.logo) if company.logo else (None, "")
    return CompanyView(
        name=wording.text(company.name),
        address=wording.text(company.address),
        contact=company.contact,
        logo=logo,
        logo_text=logo_text,
        notice=wording.text(company.notice) or usual_notice,
        accent=company.accent_colour,
        accent_text=_dark_enough(company.accent_colour),
    )


def _dark_enough(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    luminance = (0.299 * red + 0.587 * green + 0.114 * blue) / 255
    shade = min(1.0, _PALEST_TEXT / max(luminance, 0.01))
    return "#" + bytes(round(channel * shade) for channel in (red, green, blue)).hex()


@lru_cache(maxsize=2)
def _embedded(logo: Logo) -> tuple[str, str]:
    """A data URL, and any lettering in the logo, which the cut font must hold."""
    lettering = ""
    if logo.media_type == "image/svg+xml":
        media_type, (content, lettering) = str(logo.media_type), _svg_in_our_font(logo.content)
    else:
        media_type, content = _shrunk(logo.content)
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}", lettering


def _svg_in_our_font(content: bytes) -> tuple[bytes, str]:
    """A system font would differ from one machine to the next."""
    root = fromstring(content)
    lettering = ""
    for element in root.iter():
        if element.tag.endswith(("}text", "}tspan", "}textPath")):
            element.set(
                "style", f"{element.get('style', '')};font-family:{FONT_FAMILY}".lstrip(";")
            )
            lettering += "".join(element.itertext())
    return tostring(root) if lettering else content, lettering


def _shrunk(content: bytes) -> tuple[str, bytes]:
    with Image.open(io.BytesIO(content)) as original:
        small = original.width <= _LOGO_PIXELS[0] and len(content) <= _LOGO_BYTES
        if small and original.mode in ("1", "L", "LA", "P", "RGB", "RGBA"):
            return f"image/{'png' if original.format == 'PNG' else 'jpeg'}", content
        picture = ImageOps.exif_transpose(original)
    if picture.mode.startswith("I"):
        # 16-bit grey, which plain conversion would clip to white.
        picture = picture.point(lambda grey: grey / 256)
    picture = picture.convert("RGBA")
    picture.thumbnail(_LOGO_PIXELS)
    on_paper = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert(
        "RGB"
    )
    for kind, quality in (("png", 0), ("jpeg", 85), ("jpeg", 60), ("jpeg", 30)):
        output = io.BytesIO()
        on_paper.save(output, kind, quality=quality)
        if output.tell() <= _LOGO_BYTES:
            break
    return f"image/{kind}", output.getvalue()
