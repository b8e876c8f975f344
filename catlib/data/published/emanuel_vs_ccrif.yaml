# Divardjian and Novakovic (2013). Money in USD and winds in m/s; comments give the section.
v_threshold: 39.75 # 5.3
v_half: 53.8
annex_knots: {per_ms: 1.96, v_threshold: 80.5, v_half: 105.5} # C.2, the code
area_ccrif_millions: 2433.985 # 5.3, from 0 to 100 m/s
area_emanuel_millions: 2496.754
pure_premium_ccrif: 2037286 # 5.2.1
pure_premium_emanuel: 2194542 # 5.3.1
wald_p_value_below: 0.01 # one-sided

compare:
  pure_premium_ccrif: {label: "Pure premium, CCRIF", published: 2037286}
  pure_premium_emanuel: {label: "Pure premium, Emanuel", published: 2194542}
  ratio:
    label: Emanuel over CCRIF
    published: 1.077
    note: Calibration sets the distribution behind both, so this is a check of consistency.
  wald:
    label: Wald test that Emanuel costs more, p-value
    published: "< 0.01"
    note: Varies widely from one simulation to the next.
