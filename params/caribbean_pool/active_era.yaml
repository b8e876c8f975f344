# If the busy seasons since 1995 are the norm, at what winds do 30-year contracts attach?
first_season: 1995
