# How much busier is the catalogue when fitted only to the active seasons since 1995?
first_season: 1995
