# What stays net under two layers with limited reinstatements and a cover on the retentions?
treaties:
  - {limit: 120_000_000, retention: 80_000_000, reinstatements: 2}
  - {limit: 400_000_000, retention: 200_000_000, reinstatements: 1}
aggregate_retention: 80_000_000
aggregate_limit: 60_000_000
aggregate_event_retention: 5_000_000
aggregate_event_limit: 75_000_000
