"""Kingma and Ba's Adam, with a rate that falls to nothing."""

import numpy as np


class Adam:
    def __init__(self, values: list[np.ndarray], rate: float, steps: int) -> None:
        self._values, self._rate, self._steps, self._taken = values, rate, steps, 0
        self._means = [np.zeros_like(value) for value in values]
        self._squares = [np.zeros_like(value) for value in values]

    def step(self, slopes: list[np.ndarray]) -> float:
        """Moves the values in place, and returns the rate that it used."""
        rate = self._rate * (1 - self._taken / self._steps)
        self._taken += 1
        size = rate * (1 - 0.99**self._taken) ** 0.5 / (1 - 0.8**self._taken)
        for value, slope, mean, square in zip(
            self._values, slopes, self._means, self._squares, strict=True
        ):
            mean += 0.2 * (slope - mean)
            square += 0.01 * (slope * slope - square)
            value -= size * mean / (np.sqrt(square) + 1e-12)
        return rate
