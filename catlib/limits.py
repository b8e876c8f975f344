"""Size limits, well above real use, checked before memory is taken."""

from catlib.errors import InputError

MAX_YEARS = 10_000_000
MAX_SEASONS = 200_000
MAX_CELLS = 2_000_000
MAX_FILE_BYTES = 8 * 2**30


def check_limit(what: str, count: float, limit: float) -> None:
    """Refuse `count` of `what` (a plural noun phrase) when it is past `limit`."""
    if count > limit:
        raise InputError(f"Too many {what}: {count:,.0f}, and the limit is {limit:,.0f}.")
