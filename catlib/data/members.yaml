# The 16 members of the Caribbean Catastrophe Risk Insurance Facility (CCRIF) in 2013.
# Figures are those of Divardjian and Novakovic (2013), who print Jamaica's contract only.
format: 1
total_coverage_limit: 620000000  # USD, all members together
index: {index_scale: 1.082119, index_threshold_ms: 22.5, index_power: 4.0}
return_periods: {attachment_years: 30.0, exhaustion_years: 150.0}
members:
  - {code: AI, name: Anguilla}
  - {code: AG, name: Antigua and Barbuda, aliases: [Antigua, Antigua-et-Barbuda]}
  - {code: BS, name: Bahamas}
  - {code: BB, name: Barbados, aliases: [Barbade]}
  - {code: BZ, name: Belize}
  - {code: BM, name: Bermuda, aliases: [Bermudes]}
  - {code: KY, name: Cayman Islands, aliases: [Cayman, Îles Caïmans]}
  - {code: DM, name: Dominica, aliases: [Dominique]}
  - {code: GD, name: Grenada, aliases: [Grenade]}
  - {code: HT, name: Haiti}
  - code: JM
    name: Jamaica
    aliases: [Jamaïque]
    contract:
      coverage_limit: 57659009.0
      attachment: 95943.0
      exhaustion: 3632980.0
      attachment_probability: 0.135
      exhaustion_probability: 0.015
    # The weights are printed and add to 0.999. The places are our assumption.
    stations:
      - {name: Hanover, place: Lucea, weight: 0.026}
      - {name: St James, place: Montego Bay, weight: 0.067}
      - {name: Trelawny, place: Falmouth, weight: 0.028}
      - {name: St Ann, place: Saint Ann’s Bay, weight: 0.064}
      - {name: St Mary, place: Port Maria, weight: 0.043}
      - {name: Portland, place: Port Antonio, weight: 0.031}
      - {name: Westmoreland, place: Savanna-la-Mar, weight: 0.053}
      - {name: St Elizabeth, place: Black River, weight: 0.056}
      - {name: Manchester, place: Mandeville, weight: 0.071}
      - {name: Clarendon, place: May Pen, weight: 0.091}
      - {name: St Catherine, place: Spanish Town, weight: 0.185}
      - {name: St Andrew, place: Half Way Tree, weight: 0.113}
      - {name: Kingston, place: Kingston, weight: 0.136}
      - {name: St Thomas, place: Morant Bay, weight: 0.035}
    station_assumption: >-
      Jamaica's 14 station weights are published, but not the stations' positions. One station
      per parish is assumed, at the parish capital, in the order that the published wind
      correlations suggest.
  - {code: KN, name: Saint Kitts and Nevis, aliases: [Saint Kitts, Saint-Christophe-et-Niévès]}
  - {code: LC, name: Saint Lucia, aliases: [Sainte-Lucie]}
  - code: VC
    name: Saint Vincent and the Grenadines
    aliases: [Saint Vincent, Saint-Vincent-et-les-Grenadines]
  - {code: TT, name: Trinidad and Tobago, aliases: [Trinidad, Trinité-et-Tobago]}
  - code: TC
    name: Turks and Caicos Islands
    aliases: [Turks and Caicos, Îles Turks-et-Caïcos]
