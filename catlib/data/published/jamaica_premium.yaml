# Divardjian and Novakovic (2013). Money in USD; comments give the section.
attachment_wind_ms: 39.75 # 2.3.4
exhaustion_wind_ms: 65.3
station_mean_kmh: [80.96, 84.69] # 3.4.1, lowest and highest
station_correlation: [0.74, 0.99] # A.3, lowest and highest
pure_premium: 2037286 # 5.2.1, from 50,000 simulated years
premium_charged: 2124818
years_for_interval: {100000: 1.0e+5, 10000: 1.0e+7, 1000: 1.0e+9, 100: 1.0e+11} # 5.2.2
largest_index: 72000000 # 5.4, "of the order of", in 50,000 years
index_quantiles: {0.965: 1361349, 0.98: 2484336} # 9.3
