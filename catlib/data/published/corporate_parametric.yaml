# Bastos, A. Les solutions paramétriques dans un contexte de « hard-market » : une application au
# risque cyclonique. Thesis, Institut des Actuaires. Its sites and curves are private.

# Section III.2: annual probabilities, for a deductible of EUR 150,000 and of 5% of value.
old_deductible: 150000
new_deductible_share: 0.05
probability_of_loss: 0.38
probability_of_recovery_old: 0.36
probability_of_recovery_new: 0.05
# Section I.3.2.4: two like losses in one year.
worked_case: {value: 90000000, loss: 20000000, deductible_share: 0.1, annual_limit: 10000000, paid: [10000000, 0]}
# Table III.1: shares paid, by category (rows) and circle (columns).
box_radii_km: [30, 60]
box_table: [[0, 0], [0.1, 0], [0.3, 0.2], [0.7, 0.5], [1, 1]]
dorian_share: 1.0
# Figure III.12: the wind-at-location cover of one site.
example_site: {value: 10000000, first_payout_kmh: 165, full_payout_kmh: 189, highest_share: 0.035}
# Figure III.8: per cent paid, by wind in km/h (rows) and distance.
gradient_distances_km: [20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30]
gradient_percent:
  200: [19.8, 19.3, 18.8, 18.3, 17.8, 17.3, 16.8, 16.4, 15.9, 15.4, 14.9]
  201: [20.7, 20.2, 19.7, 19.2, 18.6, 18.1, 17.6, 17.1, 16.6, 16.1, 15.5]
  202: [21.6, 21.1, 20.5, 20.0, 19.5, 18.9, 18.4, 17.8, 17.3, 16.8, 16.2]
  203: [22.5, 22.0, 21.4, 20.8, 20.3, 19.7, 19.1, 18.6, 18.0, 17.5, 16.9]
  204: [23.4, 22.8, 22.3, 21.7, 21.1, 20.5, 19.9, 19.3, 18.7, 18.2, 17.6]
  205: [24.3, 23.7, 23.1, 22.5, 21.9, 21.3, 20.7, 20.1, 19.5, 18.9, 18.2]
  206: [25.2, 24.6, 24.0, 23.3, 22.7, 22.1, 21.4, 20.8, 20.2, 19.5, 18.9]
  207: [26.1, 25.5, 24.8, 24.2, 23.5, 22.9, 22.2, 21.6, 20.9, 20.2, 19.6]
  208: [27.0, 26.4, 25.7, 25.0, 24.3, 23.6, 23.0, 22.3, 21.6, 20.9, 20.3]
  209: [27.9, 27.2, 26.5, 25.8, 25.1, 24.4, 23.7, 23.0, 22.3, 21.6, 20.9]
  210: [28.8, 28.1, 27.4, 26.7, 25.9, 25.2, 24.5, 23.8, 23.1, 22.3, 21.6]
  211: [29.7, 29.0, 28.2, 27.5, 26.8, 26.0, 25.3, 24.5, 23.8, 23.0, 22.3]
  212: [30.6, 29.9, 29.1, 28.3, 27.6, 26.8, 26.0, 25.3, 24.5, 23.7, 23.0]
  213: [31.5, 30.7, 30.0, 29.2, 28.4, 27.6, 26.8, 26.0, 25.2, 24.4, 23.6]
  214: [32.4, 31.6, 30.8, 30.0, 29.2, 28.4, 27.6, 26.8, 25.9, 25.1, 24.3]
  215: [33.3, 32.5, 31.7, 30.8, 30.0, 29.2, 28.3, 27.5, 26.7, 25.8, 25.0]
  216: [34.2, 33.4, 32.5, 31.7, 30.8, 30.0, 29.1, 28.2, 27.4, 26.5, 25.7]
  217: [35.1, 34.3, 33.4, 32.5, 31.6, 30.7, 29.9, 29.0, 28.1, 27.2, 26.4]
  218: [36.0, 35.1, 34.2, 33.3, 32.4, 31.5, 30.6, 29.7, 28.8, 27.9, 27.0]
  219: [36.9, 36.0, 35.1, 34.2, 33.2, 32.3, 31.4, 30.5, 29.5, 28.6, 27.7]
  220: [37.8, 36.9, 35.9, 35.0, 34.1, 33.1, 32.2, 31.2, 30.3, 29.3, 28.4]

compare:
  probability_of_loss:
    label: Annual probability of a loss
    published: 0.38
    status: illustration
    note: "Printed as “0,38%”, beside “every 2.6 years”: 0.38 is meant."
  probability_of_recovery_old:
    label: Annual probability of a recovery, old deductible
    published: 0.36
    status: illustration
    note: Nearly all the thesis' losses pass the deductible; many at the example sites are smaller.
  probability_of_recovery_new:
    label: Annual probability of a recovery, new deductible
    published: 0.05
    status: illustration
    note: The thesis' sites and curves are private.
