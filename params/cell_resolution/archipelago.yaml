# Do a few stations serve a scattered archipelago as well as they serve one compact island?
country: Bahamas
n_seasons: 10_000
