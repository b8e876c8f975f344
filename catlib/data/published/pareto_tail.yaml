# Zajdenweber, D. (2001). Valeurs extrêmes des sinistres climatiques. Assurances 69(1), 33-59.
# Money is in billions of constant US dollars. The paper takes its data from NOAA.

listed_from: 1.0
max_loss: 100.0
# Table I, by year: disasters of USD 1 billion or more, the largest loss, the total loss.
table_1:
  1980: [1, 44.0, 44.0]
  1981: [0, 0.0, 0.0]
  1982: [0, 0.0, 0.0]
  1983: [2, 5.4, 9.0]
  1984: [0, 0.0, 0.0]
  1985: [3, 2.6, 6.8]
  1986: [1, 2.0, 2.0]
  1987: [0, 0.0, 0.0]
  1988: [1, 56.0, 56.0]
  1989: [2, 12.6, 14.0]
  1990: [1, 1.3, 1.3]
  1991: [2, 3.3, 5.3]
  1992: [3, 32.4, 36.8]
  1993: [4, 23.1, 30.3]
  1994: [4, 3.3, 6.6]
  1995: [5, 6.0, 19.9]
  1996: [4, 5.0, 12.0]
  1997: [2, 3.7, 4.7]
  1998: [7, 7.5, 19.3]
  1999: [4, 6.0, 9.4]
  2000: [2, 4.0, 6.0]
n_events: 48
total_loss: 283.4
total_of_maxima: 218.2
share_of_maxima: 0.77
change_year: 1991
# Each pair is 1980-1990, then 1991-2000.
events_a_year: [1.0, 3.7]
mean_annual_loss: [12.1, 15.0]
events_of_10_or_more: [3, 2]
# Share of the years 1980-1990 with 0, 1, 2 and 3 events.
table_2:
  poisson: [0.368, 0.368, 0.184, 0.061]
  observed: [0.363, 0.363, 0.182, 0.091]
# Regression slopes of figures 3 and 4, on annual maxima of 3.3 or more, by first year.
slope_threshold: 3.3
slopes: {1980: -0.83, 1991: -0.97}
# Only the rows on annual maxima can be recomputed: the 48 single events are not printed.
table_3:
  - {data: events, first_year: 1980, threshold: 1.0, alpha: 0.96, n: 48, interval: [0.74, 1.35]}
  - {data: events, first_year: 1980, threshold: 1.1, alpha: 0.91, n: 42, interval: [0.69, 1.31]}
  - {data: events, first_year: 1980, threshold: 1.3, alpha: 0.90, n: 36, interval: [0.68, 1.35]}
  - {data: events, first_year: 1980, threshold: 1.4, alpha: 0.90, n: 34, interval: [0.67, 1.37]}
  - {data: events, first_year: 1991, threshold: 1.0, alpha: 1.15, n: 37, interval: [0.87, 1.71]}
  - {data: events, first_year: 1991, threshold: 1.1, alpha: 0.97, n: 31, interval: [0.71, 1.51]}
  - {data: events, first_year: 1991, threshold: 1.3, alpha: 1.00, n: 25, interval: [0.71, 1.67]}
  - {data: events, first_year: 1991, threshold: 1.4, alpha: 0.96, n: 24, interval: [0.68, 1.62]}
  - {data: maxima, first_year: 1980, threshold: 2.6, alpha: 0.85, n: 15, interval: [0.56, 1.76]}
  - {data: maxima, first_year: 1980, threshold: 3.3, alpha: 0.98, n: 14, interval: [0.64, 2.10]}
# Expected annual loss from events at or above the threshold.
table_4:
  - {threshold: 1.0, frequency: 3.7, alpha: 1.0, annual_loss: 17.2}
  - {threshold: 1.0, frequency: 3.7, alpha: 0.9, annual_loss: 21.8}
  - {threshold: 1.0, frequency: 3.7, alpha: 0.85, annual_loss: 24.8}
  - {threshold: 6.0, frequency: 0.5, alpha: 1.0, annual_loss: 8.9}
  - {threshold: 6.0, frequency: 0.5, alpha: 0.9, annual_loss: 10.3}
  - {threshold: 6.0, frequency: 0.5, alpha: 0.85, annual_loss: 11.1}
# The total for 1980-2000 that equation 8 gives at this alpha.
back_test: {alpha: 0.9, total_loss: 282.9}
# The bond of section 5: its retention, the years since 1991 at or above it, and its claims.
bond: {retention: 6.0, frequency: 0.5, claims: 45.0}

compare:
  hill_alpha: {label: "Hill's exponent", published: 0.98, status: reproduced, tolerance: 0.005}
  change_year:
    label: First year of the higher rate
    published: "1991"
    note: The paper picks its year by eye; ours is the likeliest.
