# A plant and an office on two sides of a river. Each shared risk has a detour, at its own price.
# The costs and the probabilities are illustrative.
links:
  - {source: Plant, target: Mill, cost: 10, srlg: gate-duct}
  - {source: Plant, target: Depot, cost: 12, srlg: gate-duct}
  - {source: Plant, target: Farm, cost: 7, srlg: farm-poles}
  - {source: Farm, target: Depot, cost: 9, srlg: farm-poles}
  - {source: Mill, target: Market, cost: 22, srlg: river-bridge}
  - {source: Depot, target: Station, cost: 24, srlg: river-bridge}
  - {source: Depot, target: Dam, cost: 34, srlg: dam-road}
  - {source: Dam, target: Station, cost: 36, srlg: dam-road}
  - {source: Market, target: Office, cost: 15, srlg: metro-tunnel}
  - {source: Station, target: Office, cost: 17, srlg: metro-tunnel}
  - {source: Station, target: Park, cost: 13, srlg: park-duct}
  - {source: Park, target: Office, cost: 15, srlg: park-duct}
srlgs:
  gate-duct: {probability: 0.0004}
  metro-tunnel: {probability: 0.0001}
  river-bridge: {probability: 0.00001}
  farm-poles: {probability: 0.002}
  dam-road: {probability: 0.0005}
  park-duct: {probability: 0.0002}
