"""The years that the user has marked as a disruption, for every plot against years."""

import numpy as np

from vaxgui.core.data.observations import Observations, disrupted_spans
from vaxgui.exhibits.plot import Spans


def disruption_layers(data: Observations | None) -> tuple[Spans, ...]:
    """They go first, behind the other layers, and leave the axes as they are."""
    if not (data and data.disruptions):
        return ()
    firsts, lasts, reasons = zip(*disrupted_spans(data), strict=True)
    named = ", ".join(dict.fromkeys(filter(None, reasons)))
    label = f"Disruption: {named}" if named else "Disruption"
    return (Spans(label, np.subtract(firsts, 0.5), np.add(lasts, 0.5), "purple"),)
