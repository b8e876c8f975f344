"""Cuts the font that reports embed for their formulas from STIX Two Math (SIL Open Font Licence).

Without a font that has a MATH table, browsers cannot stretch roots, sums and brackets.

    npm pack @fontsource/stix-two-math && tar xzf fontsource-stix-two-math-*.tgz
    pip install fonttools brotli
    python scripts/build_math_font.py package
"""

import shutil
import sys
from pathlib import Path

from fontTools import subset

TARGET = Path(__file__).parent.parent / "catlib" / "templates"
RANGES = [
    "20-7E,A0,AF,B0,B1,B7,D7,2C6,2DC,300-307",  # ASCII, signs and accents
    "391-3C9,3D5,3F5,1D6E2-1D71B",  # Greek, upright and italic
    "1D434-1D467,210E,2113,211D,2119,2115,1D53C,1D7D9,1D7CF",  # Italic and special letters
    "2016,2026,2032,2033,203E,2061-2064,2190-2194,21D2,21D4,21A6",  # Dots, primes and arrows
    "2200-222B,223C,2243,2248,2260-2265,226A,226B,22C5,22EF,22A4,2308-230B,27E8,27E9",  # Operators
]


def main(package: Path) -> None:
    subset.main(
        [
            str(package / "files" / "stix-two-math-latin-400-normal.woff2"),
            f"--unicodes={','.join(RANGES)}",
            "--layout-features=ssty,dtls,flac",
            "--name-IDs=*",
            "--no-hinting",
            "--flavor=woff2",
            f"--output-file={TARGET / 'math.woff2'}",
        ]
    )
    shutil.copyfile(package / "LICENSE", TARGET / "math-font-licence.txt")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
