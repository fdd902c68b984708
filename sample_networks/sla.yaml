# Two sites joined by cheap pole lines and by ducts. The two ducts cross the same bridge.
# The failure rates are illustrative.
links:
  - {source: Plant, target: Ridge, length: 48, srlg: poles-north}
  - {source: Ridge, target: Office, length: 52, srlg: poles-north}
  - {source: Plant, target: Marsh, length: 50, srlg: poles-south}
  - {source: Marsh, target: Office, length: 55, srlg: poles-south}
  - {source: Plant, target: Station, length: 58, srlg: rail-duct}
  - {source: Station, target: Office, length: 62, srlg: [rail-duct, bridge]}
  - {source: Plant, target: Junction, length: 60, srlg: road-duct}
  - {source: Junction, target: Office, length: 65, srlg: [road-duct, bridge]}
srlgs:
  poles-north: {cuts_per_year: 4, mttr: 11}
  poles-south: {cuts_per_year: 4, mttr: 11}
  rail-duct: {cuts_per_year: 0.2, mttr: 13}
  road-duct: {cuts_per_year: 0.2, mttr: 13}
  bridge: {cuts_per_year: 0.0001, mttr: 24}
