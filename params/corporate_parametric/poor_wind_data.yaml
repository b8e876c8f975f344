# With winds reported to only 15%, does a cat-in-a-box with four circles beat wind at location?
wind_error: 0.15
box_radii_km: [15, 30, 45, 60]
box_table:
  - [0, 0, 0, 0]
  - [0.1, 0.1, 0, 0]
  - [0.3, 0.3, 0.2, 0.2]
  - [0.7, 0.7, 0.5, 0.5]
  - [1, 1, 1, 1]
