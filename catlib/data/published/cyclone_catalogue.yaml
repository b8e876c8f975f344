# Bastos, A. Les solutions paramétriques dans un contexte de « hard-market » : une application au
# risque cyclonique. Thesis, Institut des Actuaires, chapter II. North Atlantic, IBTrACS.

seasons: [1980, 2019]
storms_mean: 12.9
storms_variance: 23.7
negative_binomial_p: 0.54
negative_binomial_r: 15.19
negative_binomial_p_value: 0.69
poisson_p_value: 5.5e-12
hurricanes_per_year: 6.7
major_hurricanes_per_year: 2.7
category_5_total: 19
# Over the latitude bands, at 3-hour steps.
longitude_r_squared: [0.75, 0.95]
# Largest gap between catalogue and history in any category but the fifth.
category_gap: 0.05

compare:
  r_squared:
    label: R² of the longitude equation, over the bands
    published: 0.75 to 0.95
    note: Our steps are of 6 hours and the thesis' of 3.
  category_gap:
    label: Largest gap to history in a category below 5
    published: under 5%
    note: Best-track winds are rounded to 5 kt, which moves storms between categories.
