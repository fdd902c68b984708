"""The weights of masks, against plain sums."""

import random

from mcpath.solvers.graph.masks import MaskWeights, mask_of


def test_sparse_and_dense_masks_weigh_the_sum_of_their_colors():
    rng = random.Random(1)
    weight = [rng.randrange(1, 2**40) for _ in range(101)]
    weights = MaskWeights(weight)
    for _ in range(1500):
        colors = rng.sample(range(101), rng.choice([0, 2, 30, 101]))
        assert weights[mask_of(colors)] == sum(weight[color] for color in colors)
