"""The Jinja environment behind every piece of HTML. It escapes all that it is given."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from catlib import formats

TEMPLATE_DIR = Path(__file__).parent / "templates"

_ENVIRONMENT = Environment(
    loader=FileSystemLoader(TEMPLATE_DIR),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_ENVIRONMENT.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
_ENVIRONMENT.filters.update(setting=formats.setting)


def render(template: str, /, **values: Any) -> Markup:
    return Markup(_ENVIRONMENT.get_template(template).render(**values))


def fragment(macro: str, /, *args: Any, **kwargs: Any) -> Markup:
    """One of the macros in `fragments.html`."""
    return Markup(
        getattr(_ENVIRONMENT.get_template("fragments.html").module, macro)(*args, **kwargs)
    )
