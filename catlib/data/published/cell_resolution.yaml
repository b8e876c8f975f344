# Divardjian and Novakovic (2013), at 50,000 simulated years. Money in USD.
n_years: 50000
n_cells: 12290
weights: {contract: 2097937, exposure: 2027329, wald_p_value: 0.20, ks_p_value: 0.1413} # 8.3.1
cells: {stations: 2160177, thousand: 2102672, wald_p_value: 0.30} # 8.3.2

compare:
  pure_premium_14:
    label: Premium, contract weights
    published: 2160177
    note: A second simulation in the thesis gives $2,097,937.
  pure_premium_1000: {label: "Premium, 1,000 cells", published: 2102672}
  by_exposure: {label: "Premium, stations by exposure", published: 2027329, unit: USD}
  exposure_ratio: {label: "Ratio to the contract, exposure weights", published: 0.966}
  sample_ratio: {label: "Ratio to the contract, 1,000 cells", published: 0.973}
  wald:
    label: Wald p-value, exposure weights
    published: "0.20"
    note: &varies Varies widely from one simulation to the next.
  ks: {label: "KS p-value, exposure weights", published: "0.14", note: *varies}
  sample_wald: {label: "Wald p-value, 1,000 cells", published: "0.30", note: *varies}
