# Divardjian and Novakovic (2013), actuarial thesis on CCRIF, sections 5.4 to 7.3 and annex C.3.
# Money is in US dollars; the index and its GPD scale are in index points.

attachment_probability: 0.135
exhaustion_probability: 0.015
text_fit: {shape: 1.091867, scale: 267275.6}
annex_fit: {shape: 1.148792, scale: 373681.3}
exhaustion_gpd: 3633944
pure_premium_gpd: 1954190
# Section 5.5: the least gap from the normal 99.5% quantile to the 99.4% and 99.6% ones.
normal_quantile_gap: 0.06
# Section 7.3.1: "more than $30 million", with a limit that grows with the exhaustion point.
grown_limit: {level: 0.995, premium: 30000000}
# Section 7.3.2, with a fixed limit. The fifth premium is printed with a digit too many.
table:
  level: [0.96, 0.965, 0.97, 0.975, 0.98, 0.985, 0.99, 0.995]
  exhaustion: [1035898, 1236728, 1507548, 1891752, 2477353, 3473310, 5521196, 11948715]
  angle_degrees: [89.06605, 88.86655, 88.59757, 88.21608, 87.63494, 86.647745, 84.62475, 78.38372]
  premium: [3910762, 3588106, 3285040, 2900111, 24723278, 2043956, 1566308, 920618]

compare:
  gpd_shape: {label: GPD shape, published: 1.091867, note: The annex has 1.148792.}
  gpd_scale: {label: GPD scale, published: 267275.6, note: "The annex has 373,681.3."}
  exhaustion_gpd: {label: Exhaustion point by the GPD, published: 3633944}
  pure_premium_gpd: {label: Premium by the GPD, published: 1954190}
  premium_96: {label: "Premium at 96%, fixed limit", published: 3910762, unit: USD}
  premium_995: {label: "Premium at 99.5%, fixed limit", published: 920618, unit: USD}
