# Lanoë (2014), chapter 3.
worked_event:  # Figure 3.1
  mean: 170931234
  sd_independent: 1081817
  sd_correlated: 41208031
  exposure: 71730695361
  mean_ratio: 0.00238156
  sd_ratio: 0.00058956
  alpha: 16.27658
  beta: 6818.1326
maximum_over_total: {wind: 0.657, hail: 0.592, flood: 0.817, earthquake: 0.968}  # Figure 3.10
wind_net_over_gross: {total: 0.82, maximum: 0.74}  # Figure 3.13, under an undisclosed treaty
compare:
  maximum_share_wind:
    label: Mean annual maximum over average annual loss, wind
    published: 0.657
    unit: share
    status: illustration
  maximum_share_hail:
    label: Mean annual maximum over average annual loss, hail
    published: 0.592
    unit: share
    status: illustration
  maximum_share_flood:
    label: Mean annual maximum over average annual loss, flood
    published: 0.817
    unit: share
    status: illustration
  maximum_share_earthquake:
    label: Mean annual maximum over average annual loss, earthquake
    published: 0.968
    unit: share
    status: illustration
  wind_net_total:
    label: "Wind, net over gross: mean annual total"
    published: 0.82
    unit: share
    status: illustration
    note: The thesis' treaty is undisclosed.
  wind_net_maximum:
    label: "Wind, net over gross: mean annual maximum"
    published: 0.74
    unit: share
    status: illustration
    note: The thesis' treaty is undisclosed.
