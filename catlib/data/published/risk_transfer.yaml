# Divardjian and Novakovic (2013), actuarial thesis on CCRIF, section 9.3.
# Money is in US dollars; the cuts are in index points.

cut_levels: [0.965, 0.98]
cuts: [1361349, 2484336]
limits: [20628013, 18306381, 18724614]
premiums: [1243201, 480429, 338069]
# The sum of the three. Each comes from its own simulated years, as does chapter 5's premium.
pure_premium: 2061699
ceded_premium: 818498

compare:
  layer_1: {label: "Premium of layer 1, at the published cuts", published: 1243201, unit: USD}
  layer_2: {label: "Premium of layer 2, at the published cuts", published: 480429, unit: USD}
  layer_3: {label: "Premium of layer 3, at the published cuts", published: 338069, unit: USD}
  whole: {label: Premium of the whole cover, published: 2061699, unit: USD}
