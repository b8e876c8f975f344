# Divardjian and Novakovic (2013), section 2.2.2: what CCRIF paid for cyclones in 2007-2010, in USD.
payouts:
  - {storm: Ike, season: 2008, member: Turks and Caicos Islands, paid: 6303913}
  - {storm: Earl, season: 2010, member: Anguilla, paid: 4282733}
  - {storm: Tomas, season: 2010, member: Barbados, paid: 8560247}
  - {storm: Tomas, season: 2010, member: Saint Lucia, paid: 3241613}
  - {storm: Tomas, season: 2010, member: Saint Vincent and the Grenadines, paid: 1090388}
