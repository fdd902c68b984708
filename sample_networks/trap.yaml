# A trap: the shortest path, S > U > V > T, leaves no backup, although a diverse pair exists.
# From S to T, --method stsa finds nothing, and --protect overlap finds the pair.
name: Trap
directed: false
links:
  - {source: S, target: U, cost: 2, srlgs: [west]}
  - {source: U, target: V, cost: 1, srlgs: [middle]}
  - {source: V, target: T, cost: 2, srlgs: [east]}
  - {source: S, target: V, cost: 6, srlgs: [south]}
  - {source: U, target: T, cost: 5, srlgs: [north]}
