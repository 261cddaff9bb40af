"""The instants at which a load or a driver changes its law."""

import numpy as np

from ..kinematics.driver_path import knots_within
from ..laws.curves import Moves, Table
from ..laws.formula import Formula
from ..laws.formula_features import switches
from ..model.mechanism import Mechanism
from ..rows.samples import sign_changes
from ..vectors import Array


def breaks_of(mechanism: Mechanism, duration: float) -> Array:
    """Instants that no step may pass over: a pulse could hide in it."""
    curves = [each.magnitude for each in mechanism.loads] + [each.motion for each in mechanism.drivers]
    samples, found = np.linspace(0, duration, 4097), [np.array([duration])]
    if not duration:
        return found[0]
    for curve in curves:
        if isinstance(curve, Moves) or (isinstance(curve, Table) and curve.of is None):
            found.append(knots_within(curve, duration))
        elif isinstance(curve, Formula):
            changes = map(sign_changes, switches(curve, samples, np.float64(1) if curve.of else None))  # type: ignore[arg-type]
            found += [duration * each / (len(samples) - 1) for each in changes]
    times = np.unique(np.concatenate(found))
    times = times[(times > 0) & (times <= duration)]
    return np.asarray(times[np.append(np.diff(times) > 1e-9 * duration, True)])
