# How do the initial premium and the risk change when reinstatements are limited and paid for?
treaties:
  - {limit: 400_000_000, retention: 70_000_000}
  - {limit: 400_000_000, retention: 70_000_000, reinstatements: 0}
  - {limit: 400_000_000, retention: 70_000_000, reinstatements: 1, reinstatement_rate: 1.0}
grid_reinstatements: 1
grid_reinstatement_rate: 1.0
