"""Where to check each basin's catalogue, when the user names no place or region."""

import numpy as np

from catlib.hazard.tracks import Tracks

# Latitude and longitude.
PLACES = {
    "NA": {
        "Jamaica": (18.1, -77.3),
        "Grand Cayman": (19.3, -81.3),
        "Belize": (17.3, -88.0),
        "Puerto Rico": (18.2, -66.4),
        "Antigua": (17.1, -61.8),
        "Barbados": (13.2, -59.5),
        "Nassau": (25.0, -77.4),
        "Miami": (25.8, -80.2),
        "New Orleans": (29.9, -90.0),
        "Cape Hatteras": (35.2, -75.5),
    },
    "EP": {
        "Acapulco": (16.9, -99.9),
        "Manzanillo": (19.1, -104.3),
        "Mazatlán": (23.2, -106.4),
        "Cabo San Lucas": (22.9, -109.9),
        "Hilo": (19.7, -155.1),
        "Honolulu": (21.3, -157.9),
    },
    "WP": {
        "Manila": (14.6, 121.0),
        "Tacloban": (11.2, 125.0),
        "Da Nang": (16.1, 108.2),
        "Hong Kong": (22.3, 114.2),
        "Taipei": (25.0, 121.6),
        "Shanghai": (31.2, 121.5),
        "Busan": (35.2, 129.1),
        "Tokyo": (35.7, 139.7),
        "Guam": (13.4, 144.8),
    },
    "NI": {
        "Chattogram": (22.4, 91.8),
        "Kolkata": (22.6, 88.4),
        "Visakhapatnam": (17.7, 83.2),
        "Chennai": (13.1, 80.3),
        "Mumbai": (19.1, 72.9),
        "Muscat": (23.6, 58.4),
    },
    "SI": {
        "Mauritius": (-20.2, 57.5),
        "Réunion": (-21.1, 55.5),
        "Toamasina": (-18.2, 49.4),
        "Beira": (-19.8, 34.8),
        "Port Hedland": (-20.3, 118.6),
        "Darwin": (-12.5, 130.8),
    },
    "SP": {
        "Suva": (-18.1, 178.4),
        "Port Vila": (-17.7, 168.3),
        "Nouméa": (-22.3, 166.5),
        "Nuku'alofa": (-21.1, -175.2),
        "Apia": (-13.8, -171.8),
        "Cairns": (-16.9, 145.8),
    },
}
# West, east, south and north edges. An east edge past 180 crosses the date line.
REGIONS = {
    "NA": {
        "Caribbean": (-88, -60, 9, 20),
        "Gulf of Mexico": (-98, -81, 20, 31),
        "Bahamas to Bermuda": (-81, -55, 20, 32),
    },
    "EP": {"Off Mexico": (-115, -99, 12, 28), "Central Pacific": (-180, -140, 5, 30)},
    "WP": {
        "South China Sea": (105, 120, 5, 23),
        "Philippine Sea": (122, 145, 8, 24),
        "Japan and Korea": (125, 146, 30, 42),
    },
    "NI": {"Bay of Bengal": (80, 98, 5, 24), "Arabian Sea": (50, 77, 5, 26)},
    "SI": {
        "Mozambique Channel": (34, 45, -26, -11),
        "Madagascar to Rodrigues": (47, 65, -26, -11),
        "North-west Australia": (110, 130, -24, -10),
    },
    "SP": {"Coral Sea": (143, 165, -25, -10), "Vanuatu to Samoa": (165, 190, -25, -10)},
}


def main_basin(tracks: Tracks) -> str:
    """The basin whose regions hold most of these tracks' fixes."""
    every = max(len(tracks.latitude) // 100_000, 1)
    latitude, longitude = tracks.latitude[::every], tracks.longitude[::every]

    def fixes_in(west: float, east: float, south: float, north: float) -> int:
        is_between = (longitude - west) % 360 < east - west
        return int(np.sum(is_between & (south <= latitude) & (latitude < north)))

    return max(REGIONS, key=lambda code: sum(fixes_in(*box) for box in REGIONS[code].values()))
