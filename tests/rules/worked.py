"""One crane, worked by hand: Sumitomo's first example, with couplings and wheels.

pull = 6000 × 9.81 = 58 860 N, S_Tr = 29 430 N, S_rope = 14 715 N; n_Tr = 1450 / 46.902 = 30.916 r/min
turns = ceil(20 000 / 320π) + 3 = 23; drum_length = 2 × 23 × 15.75 + 200 = 924.5 mm; D_m = 292 mm, D_f = 460 mm
m_Tr = 7.85e-6 × (π × 292 × 16.8 × 924.5 + π/4 × 460² × 28 + π/4 × (460² - 260²) × 30) = 175.0 kg
hoist_mass = 360 + 820 + 2 × (37 + 175.0) + 4 × 28.12 × 0.776 = 1691.3 kg
moving = 6000 + 1500 + 1691.3 + 0.9 × 45 + 390 = 9621.8 kg
"""

from configurator import Configurator

configurator = Configurator()

MOTOR = {"power": 37, "speed": 1450, "frequency": 50, "mass": 360}
CRANE = {
    "payload": 6,
    "hoist_speed": 30,
    "lift_height": 20,
    "duty_class": "M8",
    "flange_height": 70,
    "span": 20,
    "bridge_mass": 11,
}
PARTS = {
    "rope": "6xFi29-14",
    "drum": "D320",
    "motor": MOTOR,
    "gearbox": "SHC060-46.902",
    "coupling": "ABC-V-260",
    "trolley_wheel": "SHK-315-A45",
    "bridge_wheel": "SHK-400-A45",
}


def checked(**changes):
    """The crane with some inputs or parts changed. No time is given to explaining a failure."""
    parts = {slot: changes.pop(slot, part) for slot, part in PARTS.items()}
    return configurator.check(CRANE | changes | {"use": parts}, time_limit=0).designs[0]


def checks(**changes):
    return {check.rule: check for check in checked(**changes).checks}
