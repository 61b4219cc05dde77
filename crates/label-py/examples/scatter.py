"""Labels a scatter plot with a logarithmic axis and a fitted line, and saves scatter.png."""

import numpy as np
from label_placer.matplotlib import adjust_text
from matplotlib import pyplot

random = np.random.default_rng(0)
x, y = random.lognormal(0, 1, 70), random.normal(0, 1, 70)
figure, axes = pyplot.subplots(figsize=(8, 5), layout="constrained")
axes.scatter(x, y, s=14)
axes.set_xscale("log")
ends = np.array([x.min(), x.max()])
fit = axes.plot(ends, np.polyval(np.polyfit(np.log(x), y, 1), np.log(ends)), color="tab:orange")
texts = [axes.text(x[number], y[number], f"gene {number}", fontsize=9) for number in range(70)]
adjust_text(texts, objects=fit)
figure.savefig("scatter.png")
