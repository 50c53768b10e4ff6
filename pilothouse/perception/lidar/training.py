"""Fits the classifier's Gaussians to labelled features."""

from collections.abc import Iterator, Sequence

import numpy as np

from pilothouse.perception.lidar.classifier import LABELS, Gaussian, Mixture, ShapeModel, scaled
from pilothouse.world.compiled import Floats

LEAST_EXAMPLES = 10
# One kind looks different near and far, clean and dirty, so it gets several Gaussians.
_MOST_GAUSSIANS, _EXAMPLES_A_GAUSSIAN = 8, 150
_LEAST_VARIANCE = 0.03**2
_ROUNDS = 40


def fit(features: Floats, kinds: Sequence[str]) -> ShapeModel:
    """Every kind is taken to be as likely as any other, however many examples it has."""
    points, labels = scaled(features), np.array(kinds)
    return ShapeModel(
        gaussians=tuple(
            each
            for kind in LABELS
            if (labels == kind).sum() >= LEAST_EXAMPLES
            for each in _fit_kind(kind, points[labels == kind])
        )
    )


def _fit_kind(kind: str, points: Floats) -> Iterator[Gaussian]:
    """Expectation-maximisation, from equal slices along the examples' longest axis."""
    count = min(_MOST_GAUSSIANS, 1 + len(points) // _EXAMPLES_A_GAUSSIAN)
    longest = np.linalg.eigh(np.cov(points.T))[1][:, -1]
    ranks = np.argsort(np.argsort(points @ longest))
    shares = np.eye(count)[ranks * count // len(points)]
    for _ in range(_ROUNDS):
        shares = shares[:, shares.sum(axis=0) >= LEAST_EXAMPLES - 1e-6]
        weights = shares.mean(axis=0)
        means = np.array([np.average(points, axis=0, weights=each) for each in shares.T])
        covariances = np.array([np.cov(points.T, aweights=each, ddof=0) for each in shares.T])
        # Few examples understate the spread.
        floors = _LEAST_VARIANCE + 0.3 / shares.sum(axis=0)
        covariances += floors[:, None, None] * np.eye(points.shape[1])
        shares = Mixture(weights, means, covariances).weigh(points)[0]
    for weight, mean, covariance in zip(weights, means, covariances, strict=True):
        yield Gaussian(
            kind=kind,
            weight=round(float(weight), 5),
            mean=mean.round(4).tolist(),
            covariance=covariance.round(5).tolist(),
        )
