# The printed results of worked examples, and errata. Their inputs are in each study's own file.
# A tolerance is the rounding of the printed figure, unless its note says otherwise.

lanoe_corrected_loss: 170831234
annex_years: 50000
annex_draws: 10000

compare:
  # Divardjian and Novakovic (2013)
  attaching_wind: {label: Uniform wind that attaches, published: 39.75, unit: m/s, status: reproduced, tolerance: 0.01, note: Cut off at two decimals.}
  exhausting_wind: {label: Uniform wind that exhausts, published: 65.3, unit: m/s, status: reproduced, tolerance: 0.05}
  area_ccrif:
    label: Area under CCRIF's curve (millions)
    published: 2433.985
    status: not reproduced
    tolerance: 0.0005
    note: Most likely a coarse sum, and no misprint.
  area_emanuel:
    label: Area under Emanuel's curve (millions)
    published: 2496.754
    status: not reproduced
    tolerance: 0.0005
    note: Most likely a coarse sum with the threshold of the thesis' code, and no misprint.
  emanuel_threshold:
    label: Emanuel's threshold, text against code
    published: 39.75
    unit: m/s
    status: misprint
    tolerance: 0.005
    note: The text gives the first figure and the code in its annex the second.
  quantile_gap: {label: "Gap between normal quantiles at 99.4% and 99.5%", published: 0.06, status: reproduced, tolerance: 0.005}
  angle:
    label: Angle at 98.5%, degrees
    published: 86.647745
    status: reproduced
    tolerance: 0.00001
    note: The furthest of the table's eight angles, whose exhaustion points are rounded.
  exhaustion_text:
    label: Exhaustion point from the text's fit
    published: 3633944
    status: misprint
    tolerance: 100
    note: The text and the annex print different fits, and neither gives this point.
  premium_annex:
    label: Premium from the annex's fit
    published: 1954190
    unit: USD
    status: reproduced
    tolerance: 116000
    note: The annex simulates it. The gap is within two deviations of that simulation.
  premium_98:
    label: Premium at 98%, fixed limit
    published: 24723278
    unit: USD
    status: misprint
    note: A digit too many, since its neighbours are $2.9M and $2.0M. Ours is from the recovered fit.
  premium_grown:
    label: Premium at 99.5%, growing limit
    published: 30000000
    unit: USD
    status: misprint
    note: Only a cover paid in full whenever it attaches would cost so much. Ours is from the annex's fit.
  grown_limit:
    label: The growing limit
    published: L (E₂ − E₁) / (E₁ − A)
    status: misprint
    note: The printed formula is the increase, not the new limit.
  limit_1: {label: "Limit of layer 1, at the published cuts", published: 20628013, unit: USD, status: reproduced, tolerance: 16.3, note: "A cut is rounded to a point, which is worth $16."}
  limit_2: {label: "Limit of layer 2, at the published cuts", published: 18306381, unit: USD, status: reproduced, tolerance: 16.3}
  limit_3: {label: "Limit of layer 3, at the published cuts", published: 18724614, unit: USD, status: reproduced, tolerance: 16.3}
  bond_price:
    label: Coupons of a bond that survives its T years
    published: T + 1
    status: misprint
    note: The price formula counts the last coupon twice; the cash flows printed above it do not.

  # The Groupama thesis
  merged_sd: {label: "First storm, merged deviation", published: 5844, status: reproduced, tolerance: 0.5}
  storm_alpha: {label: "First storm, Beta α", published: 5.31015, status: reproduced, tolerance: 0.000005}
  storm_beta: {label: "First storm, Beta β", published: 78.13503, status: reproduced, tolerance: 0.000005}
  second_beta:
    label: Second storm, Beta β
    published: 10.60421
    status: not reproduced
    tolerance: 0.000005
    note: Only the first digit differs, and our scan may have read a 7 as a 1.
  clayton_theta: {label: Clayton θ at a tau of 0.41611 in 11 dimensions, published: 2.63903, status: reproduced, tolerance: 0.0005, note: The printed tau is rounded.}
  tail_clayton: {label: Clayton tail dependence at θ of 2.63903, published: 0.7690, status: reproduced, tolerance: 0.00005}
  tail_gumbel: {label: Gumbel tail dependence at θ of 2.5, published: 0.6805, status: reproduced, tolerance: 0.00005}
  pair_gumbel: {label: Gumbel parameter at a tau of 0.7, published: 3.33, status: reproduced, tolerance: 0.005}
  pair_clayton: {label: Clayton parameter at a tau of 0.7, published: 4.67, status: reproduced, tolerance: 0.005}
  pair_frank: {label: Frank parameter at a tau of 0.7, published: 11.4, status: reproduced, tolerance: 0.05}
  pair_gaussian: {label: Gaussian parameter at a tau of 0.7, published: 0.89, status: reproduced, tolerance: 0.005}

  # Lanoë (2014)
  event_loss:
    label: "Worked event: mean loss"
    published: 170931234
    unit: EUR
    status: misprint
    note: Printed three times, yet all three results below follow from a loss with one other digit.
  event_ratio: {label: "Worked event: mean damage ratio", published: 0.00238156, status: reproduced, tolerance: 0.00000001}
  event_alpha: {label: "Worked event: alpha", published: 16.27658, status: reproduced, tolerance: 0.00001}
  event_beta: {label: "Worked event: beta", published: 6818.1326, status: reproduced, tolerance: 0.005, note: To its first six digits.}
  event_sd: {label: "Worked event: deviation of the damage ratio", published: 0.00058956, status: reproduced, tolerance: 0.00000001}
  scr: {label: "SCR, 400 xs 55 (€M)", published: 70, status: reproduced, tolerance: 0}
  treaty_premium: {label: "Premium, 400 xs 55 (€M)", published: 18.07, status: reproduced, tolerance: 0.012, note: The printed mean ceded loss is rounded too.}
  contributions: {label: "Contributions, 400 xs 55 (€M)", published: 63.69, status: reproduced, tolerance: 0.012}
  premium_share: {label: "Premium over capital, 400 xs 55", published: 0.1446, status: reproduced, tolerance: 0.00011}
  ceded_400: {label: "Ceded on events of 50, 90 and 500, 400 xs 80", published: 410, status: reproduced}
  ceded_600: {label: "Ceded on events of 50, 90 and 500, 600 xs 80", published: 430, status: reproduced}
  stop_loss: {label: "Stop loss example: ceded", published: 1.5, status: reproduced, tolerance: 1.0e-9}
  most_paid: {label: "5 xs 2, two reinstatements: most paid in a year", published: 15, status: reproduced}
  surplus_100: {label: "Surplus example: share ceded of a risk of 100", published: 0.8, unit: share, status: reproduced, tolerance: 1.0e-9}
  surplus_500: {label: "Surplus example: share ceded of a risk of 500", published: 0.5, unit: share, status: reproduced, tolerance: 1.0e-9}

  # Bastos
  storms_mean: {label: "Storms a season, mean", published: 12.9, status: reproduced, tolerance: 0.051}
  storms_variance: {label: "Storms a season, variance", published: 23.7, status: reproduced, tolerance: 0.05}
  binomial_p: {label: Negative binomial p, published: 0.54, status: reproduced, tolerance: 0.005}
  binomial_r: {label: Negative binomial r, published: 15.19, status: reproduced, tolerance: 0.005}
  hurricanes: {label: Hurricanes a season, published: 6.7, status: reproduced, tolerance: 0.05}
  majors: {label: Major hurricanes a season, published: 2.7, status: reproduced, tolerance: 0.05}
  category_5: {label: Category 5 hurricanes, published: 19, note: Our fixes are 6 hours apart and miss the briefest peaks.}
  binomial_test:
    label: Chi-square p-value, negative binomial law
    published: 0.69
    status: not reproduced
    tolerance: 0.005
    note: We pool classes to expect five seasons each; the thesis does not give its classes.
  poisson_test: {label: "Chi-square p-value, Poisson law", published: "< 0.001", status: not reproduced, note: "Pooling weakens our test, which does not reject the Poisson law."}
  first_loss: {label: "Worked policy: paid for the first loss", published: 10000000, unit: EUR, status: reproduced, tolerance: 0.01}
  second_loss: {label: "Worked policy: paid for the second loss", published: 0, unit: EUR, status: reproduced, tolerance: 0.01}
  gradient_first: {label: Gradient at 200 km/h and 20 km, published: 0.198, unit: share, status: reproduced, tolerance: 0.0005}
  gradient_last: {label: Gradient at 220 km/h and 30 km, published: 0.284, unit: share, status: reproduced, tolerance: 0.0005}
  site_share: {label: Most that wind at location pays a €10M site, published: 0.035, unit: share, status: reproduced, tolerance: 1.0e-9}
  volatility: {label: Base of the volatility loading, published: mean − σ, status: misprint, note: "As printed, a riskier cover would cost less."}
  capital: {label: Base of the cost of capital, published: mean − VaR, status: misprint, note: "As printed, a riskier cover would cost less."}

  # Zajdenweber (2001)
  poisson_share: {label: "Table II, Poisson share of years with 3 disasters", published: 0.061, status: reproduced, tolerance: 0.0005}
  hill_15: {label: "Hill's exponent, 15 annual maxima from 2.6", published: 0.85, status: reproduced, tolerance: 0.005}
  low_15: {label: "Low end of its interval, 15 maxima", published: 0.56, status: reproduced, tolerance: 0.016, note: The paper rounds the exponent first.}
  high_15: {label: "High end of its interval, 15 maxima", published: 1.76, status: reproduced, tolerance: 0.016}
  hill_14: {label: "Hill's exponent, 14 annual maxima from 3.3", published: 0.98, status: reproduced, tolerance: 0.005}
  low_14: {label: "Low end of its interval, 14 maxima", published: 0.64, status: reproduced, tolerance: 0.016}
  high_14: {label: "High end of its interval, 14 maxima", published: 2.10, status: reproduced, tolerance: 0.016}
  slope_1980:
    label: Regression slope, annual maxima since 1980
    published: -0.83
    status: not reproduced
    tolerance: 0.005
    note: The paper does not detail its regression.
  slope_1991: {label: "Regression slope, annual maxima since 1991", published: -0.97, status: not reproduced, tolerance: 0.005}
  variance:
    label: Variance of 1/α (equation 7)
    published: N α²
    status: not reproduced
    note: Our scan may have lost a “1/”. The paper's intervals use the correct variance.
  table_4_low: {label: "Table IV, threshold 1, exponent 1", published: 17.2, status: reproduced, tolerance: 0.05}
  table_4_high: {label: "Table IV, threshold 6, exponent 1", published: 8.9, status: reproduced, tolerance: 0.1, note: Cut off at one decimal.}
  equation_8:
    label: Equation 8, as in table IV at threshold 1 and exponent 0.9
    published: 21.8
    status: misprint
    tolerance: 0.05
    note: One error, which reaches four entries of table IV and the total expected for 1980–2000.
  claims: {label: "Claims above 6 since 1991, USD billions", published: 45.0, status: reproduced, tolerance: 0.05}
