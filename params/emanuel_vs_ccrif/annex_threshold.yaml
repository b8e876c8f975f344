# How much does the threshold in the thesis' code (80.5 knots), which differs from its text, change the comparison?
v_threshold: 41.07
v_half: 53.83
