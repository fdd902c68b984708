# An invented metro network. Positions are in km. All probabilities are illustrative.
#
#   A to B           the cheapest pair shares the Main Street duct; a diverse pair exists
#   A to Harbor      both river crossings use one bridge, which no route can avoid
#   A to Airport     both cables reach the airport through one tunnel: a risk at an end site
#   A to Lighthouse  a site on a spur, which only --disjoint max can protect
name: Metro
directed: false

nodes:
  - {id: A, x: 0, y: 4}
  - {id: B, x: 12, y: 4}
  - {id: Center, x: 6, y: 5}
  - {id: Market, x: 6, y: 3}
  - {id: North, x: 3, y: 8}
  - {id: Campus, x: 8, y: 8.5}
  - {id: Airport, x: 13, y: 9}
  - {id: Depot, x: 3, y: 0.5}
  - {id: Mill, x: 9, y: 0.5}
  - {id: Harbor, x: 5, y: -3}
  - {id: Docks, x: 8, y: -3, srlgs: [flood-zone]}
  - {id: Lighthouse, x: 11, y: -4.5, srlgs: [flood-zone]}

# A link's probability is for its own failure, for example of its optics.
links:
  - {source: A, target: Center, cost: 6, srlgs: [main-street], probability: 0.00005}
  - {source: A, target: Market, cost: 6, srlgs: [main-street], probability: 0.00005}
  - {source: A, target: North, cost: 5, srlgs: [ring-road], probability: 0.00005}
  - {source: A, target: Depot, cost: 5, srlgs: [railway], probability: 0.00005}
  - {source: Center, target: B, cost: 6, srlgs: [east-duct], probability: 0.00005}
  - {source: Center, target: Market, cost: 2, probability: 0.0001}
  - {source: Center, target: Campus, cost: 5, srlgs: [east-duct], probability: 0.00005}
  - {source: Market, target: B, cost: 7, srlgs: [canal], probability: 0.00005}
  - {source: Market, target: Depot, cost: 6, probability: 0.0002}
  - {source: North, target: Campus, cost: 6, srlgs: [ring-road], probability: 0.00005}
  - {source: Campus, target: B, cost: 6, srlgs: [pole-line], probability: 0.00005}
  - {source: Campus, target: Airport, cost: 6, srlgs: [airport-tunnel], probability: 0.00005}
  - {source: B, target: Airport, cost: 5, srlgs: [airport-tunnel], probability: 0.00005}
  - {source: Depot, target: Mill, cost: 7, srlgs: [railway], probability: 0.00005}
  - {source: Mill, target: B, cost: 6, srlgs: [canal], probability: 0.00005}
  - {source: Depot, target: Harbor, cost: 5, srlgs: [river-bridge], probability: 0.00005}
  - {source: Mill, target: Docks, cost: 5, srlgs: [river-bridge], probability: 0.00005}
  - {source: Harbor, target: Docks, cost: 3, srlgs: [quay], probability: 0.00005}
  - {source: Docks, target: Lighthouse, cost: 4, probability: 0.0003}

# A probability is the fraction of time down. It can also come from mtbf and mttr, in hours.
srlgs:
  main-street: {probability: 0.0004, description: Main Street duct}
  east-duct: {probability: 0.0002, description: East side duct}
  ring-road: {probability: 0.0003, description: Ring road verge}
  pole-line: {probability: 0.002, description: Aerial cable}
  railway: {probability: 0.0001, description: Trackside trough}
  canal: {probability: 0.0002, description: Towpath trench}
  quay: {probability: 0.0003, description: Quayside duct}
  airport-tunnel: {probability: 0.00005, description: Service tunnel}
  river-bridge: {mtbf: 87600, mttr: 12, description: Road bridge}
  flood-zone: {mtbf: 175200, mttr: 48, description: Tidal flooding}
