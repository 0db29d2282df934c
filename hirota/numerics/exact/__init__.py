"""Exact solutions, by the `kind` that names each in a config."""

from hirota.numerics.exact.breather import AkhmedievBreather
from hirota.numerics.exact.collision import TwoSoliton
from hirota.numerics.exact.elliptic import CnWave, DnWave, SnWave
from hirota.numerics.exact.plane import PlaneWave
from hirota.numerics.exact.soliton import BrightSoliton
from hirota.numerics.exact.wave import Wave

KINDS: dict[str, type[Wave]] = {
    wave.kind: wave
    for wave in (PlaneWave, BrightSoliton, DnWave, CnWave, SnWave, AkhmedievBreather, TwoSoliton)
}
