"""An overlay that takes a fifth of each bar and leaves the concrete alone."""

import numpy as np

import ops_rc as rc

THIN = rc.Corrosion(mass_loss=0.2, model="uniform", cracking=None, ductility=lambda *_: 0.2)
BARS = 6 * np.pi * 100


def overlay(**options):
    return rc.overlay(units="N-mm", **{"corrosion": THIN} | options)
