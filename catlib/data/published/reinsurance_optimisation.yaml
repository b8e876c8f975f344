# Lanoë (2014), section 1.3 and chapter 4. Amounts in millions of euros.
capital: 125
scr_event: 470
reinsurer_loss_ratio: 0.75
mean_gross: 59.18
treaties:  # Figures 4.4 and 4.6 to 4.9
  - {limit: 400, retention: 80, scr: 80, mean_ceded: 9.96, premium: 13.28, contributions: 62.50,
     premium_share: 0.1062, shortfall_probability: 0.144}
  - {limit: 600, retention: 80, scr: 80, mean_ceded: 10.53, premium: 14.04, contributions: 62.69,
     premium_share: 0.1123, shortfall_probability: 0.146}
  - {limit: 400, retention: 55, scr: 70, mean_ceded: 13.56, premium: 18.07, contributions: 63.69,
     premium_share: 0.1446, shortfall_probability: 0.082}
  - {limit: 600, retention: 55, scr: 55, mean_ceded: 14.21, premium: 18.94, contributions: 63.91,
     premium_share: 0.1515, shortfall_probability: 0.05}
worked_year: {events: [50, 90, 500], ceded: [410, 430]}  # Figure 4.5, the first two treaties
surplus:  # Figure 1.8
  lines: 5
  risks:
    - {sum_insured: 20, line: 20, cession: 0.0}
    - {sum_insured: 100, line: 20, cession: 0.8}
    - {sum_insured: 500, line: 50, cession: 0.5}
stop_loss: {limit: 0.5, retention: 1.1, premium: 10, loss: 12.5, ceded: 1.5}
reinstatements: {limit: 5, retention: 2, reinstatements: 2, most_paid: 15}

compare:  # In euros. The thesis' table is private, and ours is synthetic.
  aal: {label: Mean gross loss, published: 59180000, unit: EUR, status: illustration}
  expected_ceded_1:
    {label: "Mean ceded, 400 xs 80", published: 9960000, unit: EUR, status: illustration}
  shortfall_probability_1:
    {label: "Free funds negative, 400 xs 80", published: 0.144, unit: probability, status: illustration}
  expected_ceded_2:
    {label: "Mean ceded, 600 xs 80", published: 10530000, unit: EUR, status: illustration}
  shortfall_probability_2:
    {label: "Free funds negative, 600 xs 80", published: 0.146, unit: probability, status: illustration}
  expected_ceded_3:
    {label: "Mean ceded, 400 xs 55", published: 13560000, unit: EUR, status: illustration}
  shortfall_probability_3:
    {label: "Free funds negative, 400 xs 55", published: 0.082, unit: probability, status: illustration}
  expected_ceded_4:
    {label: "Mean ceded, 600 xs 55", published: 14210000, unit: EUR, status: illustration}
  shortfall_probability_4:
    {label: "Free funds negative, 600 xs 55", published: 0.05, unit: probability, status: illustration}
