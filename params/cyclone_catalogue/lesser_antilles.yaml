# Does the catalogue hold at close range, island by island, in the Lesser Antilles?
radius_km: 150
places:
  Anguilla: [18.2, -63.1]
  Antigua: [17.1, -61.8]
  Dominica: [15.4, -61.3]
  Saint Lucia: [13.9, -61.0]
  Barbados: [13.2, -59.5]
  Grenada: [12.1, -61.7]
  Trinidad: [10.5, -61.3]
regions:
  Leeward Islands: [-65, -60, 15, 19]
  Windward Islands: [-63, -58, 10, 15]
