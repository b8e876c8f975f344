# Does the same model hold in the South Pacific, across the date line?
basin: SP
n_seasons: 2000
