"""A Matplotlib figure as a small, self-contained HTML figure."""

import base64
import io
import logging
import re
import warnings

import numpy as np
from markupsafe import Markup
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageChops, ImageOps

from catlib.plots.style import tidy_ticks
from catlib.templating import fragment

_PIXELS_PER_INCH = 150
_SHOWN_PER_INCH = 104
_MISSING_GLYPH = r"Glyph \d+ .*missing|Matplotlib currently does not support"

_log = logging.getLogger(__name__)


def figure_html(figure: Figure, caption: str, alt: str) -> Markup:
    tidy_ticks(figure)
    figure.set_dpi(_PIXELS_PER_INCH)
    canvas = FigureCanvasAgg(figure)
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _MISSING_GLYPH)
        canvas.draw()
    for warning in caught:
        if re.match(_MISSING_GLYPH, str(warning.message)):
            _log.warning(
                "No installed font has all the letters of a figure's labels: some are boxes."
            )
        else:
            warnings.warn(warning.message, stacklevel=2)
    image = _trimmed(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    stream = io.BytesIO()
    # Lossless at low effort: half the size of a PNG and quicker to write.
    image.save(stream, "webp", lossless=True, quality=25, method=1)
    if stream.tell() > 120_000:
        image.save(stream := io.BytesIO(), "webp", quality=88, method=2)
    source = "data:image/webp;base64," + base64.b64encode(stream.getvalue()).decode()
    width, height = (side * _SHOWN_PER_INCH // _PIXELS_PER_INCH for side in image.size)
    return fragment("figure", source, width, height, caption, alt)


def _quieten_missing_glyphs() -> None:
    """Laying out labels warns of each letter; `figure_html` says it once."""
    warnings.filterwarnings("ignore", _MISSING_GLYPH)


def _trimmed(image: Image.Image) -> Image.Image:
    """Maps keep their aspect, which leaves blank bands round them."""
    return ImageOps.expand(image.crop(ImageChops.invert(image).getbbox()), 6, "white")
