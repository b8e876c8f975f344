# Divardjian and Novakovic (2013), at 50,000 simulated years. Money in USD.
n_years: 50000
n_cells: 12290
weights: {contract: 2097937, exposure: 2027329, wald_p_value: 0.20, ks_p_value: 0.1413} # 8.3.1
cells: {stations: 2160177, thousand: 2102672, wald_p_value: 0.30} # 8.3.2
