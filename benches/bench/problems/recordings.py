"""Seeded recordings of CAN traffic and of field strength."""

import random
from pathlib import Path

SAMPLES_BETWEEN_ZONES = 10_000


def write_candump(path: Path, frames: int) -> None:
    """Classic frames of 100 standard and 20 extended identifiers, 0.25 ms apart on average."""
    rng = random.Random(1)
    ids = [f"{n:03X}" for n in rng.sample(range(1 << 11), 100)]
    ids += [f"{n:08X}" for n in rng.sample(range(1 << 29), 20)]
    lengths = {name: rng.choice([2, 4, 6, 8, 8, 8]) for name in ids}
    bodies = [
        f"{name}#{rng.randbytes(lengths[name]).hex().upper()}"
        for name in rng.choices(ids, k=99_991)
    ]
    micros = 1_700_000_000_000_000
    with path.open("w") as file:
        for frame in range(frames):
            micros += 186 + rng.getrandbits(7)
            file.write(f"({micros / 1e6:.6f}) can0 {bodies[frame % len(bodies)]}\n")


def write_drive(path: Path, samples: int) -> None:
    """A noisy field at 100 samples a second, which exceeds 100 V/m at regular intervals."""
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("time (s),field (V/m)\n")
        for sample in range(samples):
            floor = 120 if 4000 <= sample % SAMPLES_BETWEEN_ZONES < 4500 else 5
            file.write(f"{sample / 100:.2f},{floor + 60 * rng.random():.1f}\n")
