# Divardjian and Novakovic (2013). Money in USD; comments give the section.
attachment_wind_ms: 39.75 # 2.3.4
exhaustion_wind_ms: 65.3
station_mean_kmh: [80.96, 84.69] # 3.4.1, lowest and highest
station_correlation: [0.74, 0.99] # A.3, lowest and highest
pure_premium: &premium 2037286 # 5.2.1, from 50,000 simulated years
simulated_premiums: [2037286, 2061699, 2097937, 2160177] # 5.2.1, 9.3, 8.3.1, 8.3.2
premium_charged: 2124818
years_for_interval: {100000: 1.0e+5, 10000: 1.0e+7, 1000: 1.0e+9, 100: 1.0e+11} # 5.2.2
largest_index: &largest 72000000 # 5.4, "of the order of", in 50,000 years
index_quantiles: {0.965: &q965 1361349, 0.98: &q98 2484336} # 9.3

compare:
  pure_premium: {label: Pure premium, published: *premium}
  index_965: {label: "Annual index, 96.5% quantile", published: *q965}
  index_98: {label: "Annual index, 98.0% quantile", published: *q98}
  largest_index:
    label: Largest index of the simulated years
    published: *largest
    note: An order of magnitude only; the thesis has 50,000 years.
  years_needed: {label: "Years for a 95% interval $100,000 wide", published: "~100,000"}
  station_means:
    label: Mean wind at the stations (km/h)
    published: 81–85
    note: Depends on how many weak storms a set keeps.
  correlations: {label: Correlation between stations, published: 0.74–0.99}
