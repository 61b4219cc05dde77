"""Writes genes.csv, invented changes of expression with their p-values, into the given folder."""

import math
import random
import sys
from pathlib import Path


def main(folder: Path) -> None:
    rng = random.Random(3)
    lines = ["gene,log2_fold_change,pvalue"]
    for number in range(400):
        change = rng.gauss(0, 2 if rng.random() < 0.25 else 0.4)
        error = rng.uniform(0.3, 0.7)
        p_value = math.erfc(abs(change) / error / math.sqrt(2))
        lines.append(f"GENE{number},{change:.2f},{p_value:.2g}")
    (folder / "genes.csv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
